# frozen_string_literal: true

desc "Check lib/ against sig/ with rtr profile"
task(typecheck: :compile) { ruby "exe/rtr", "profile", "lib", out: File::NULL }
