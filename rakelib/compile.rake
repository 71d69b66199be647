# frozen_string_literal: true

desc "Build the extension and the solver into lib/"
task(:compile) { RTR::Builder.compile }

desc "Remove what was built"
task :clean do
  rm_rf ["target", "pkg", "lib/rtr/solver", "lib/rtr/rtr.#{RbConfig::CONFIG["DLEXT"]}"]
end
