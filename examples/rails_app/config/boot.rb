# frozen_string_literal: true

# In an application of your own, `gem "verify"` in the Gemfile takes the place of this line.
$LOAD_PATH.unshift(ENV.fetch("RTR_LIB") { File.expand_path("../../../lib", __dir__) })

if ENV["BOOTSNAP"]
  require "bootsnap"
  Bootsnap.setup(cache_dir: File.expand_path("../tmp/cache", __dir__), load_path_cache: false,
                 compile_cache_yaml: false, compile_cache_json: false)
end
