# frozen_string_literal: true

require "fileutils"
require "rubygems/package"

# The forms in which the gem is handed out.
module Packages
  ROOT = File.expand_path("..", __dir__)

  class << self
    # Each gives the path of the gem that it has built.
    def source(directory) = build(specification, directory)

    # It needs no compiler and carries its Z3. An extension is good for only one minor version of Ruby.
    def precompiled(directory)
      spec = specification
      spec.platform = Gem::Platform.local
      spec.required_ruby_version = "~> #{RUBY_VERSION[/\A\d+\.\d+/]}.0"
      spec.extensions = []
      spec.requirements = []
      spec.files = spec.files.grep(%r{\A(LICENSE|README|(docs|exe|lib|sig)/)}) + binaries
      build(spec, directory)
    end

    # What a clone would have if all the work were committed. Times are kept, so that cargo rebuilds only what changed.
    def copy_checkout(directory)
      listing = IO.popen(%w[git ls-files -z --cached --others --exclude-standard], chdir: ROOT, &:read)
      listing.split("\0").select { |name| File.file?(File.join(ROOT, name)) }.each do |name|
        FileUtils.mkdir_p(File.dirname(File.join(directory, name)))
        FileUtils.cp(File.join(ROOT, name), File.join(directory, name), preserve: true)
      end
    end

    private

    def specification = Gem::Specification.load(File.join(ROOT, "verify.gemspec")).dup

    def binaries
      found = Dir.glob(["lib/rtr/rtr.#{RbConfig::CONFIG["DLEXT"]}", "lib/rtr/solver/*"], base: ROOT)
      return found if found.any?(/libz3/)

      raise "There is no Z3 to carry: run `rake compile` without Z3_LIBRARY_PATH_OVERRIDE"
    end

    def build(spec, directory)
      path = File.expand_path(spec.file_name, directory)
      Gem::DefaultUserInteraction.use_ui(Gem::SilentUI.new) do
        Dir.chdir(ROOT) { Gem::Package.build(spec, false, false, path) }
      end
      path
    end
  end
end
