# frozen_string_literal: true

desc "Build the extension and the solver into lib/"
task(:compile) { RTR::Builder.compile }

desc "Remove what was built"
task(:clean) { rm_rf ["target", "pkg", RTR::Builder::SOLVER, RTR::Builder::EXTENSION] }
