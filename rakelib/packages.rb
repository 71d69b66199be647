# frozen_string_literal: true

require "fileutils"
require "rubygems/package"
require "tmpdir"
require_relative "../ext/rtr/builder"

# The forms in which the gem is handed out.
module Packages
  ROOT = RTR::Builder::ROOT
  # An older RubyGems cannot be relied on to install a gem for "linux-gnu".
  KNOWS_GNU = Gem::Requirement.new(">= 3.3.22")

  class << self
    # Each gives the path of the gem that it has built.
    def source(directory) = build(specification, ROOT, directory)

    # It needs no compiler, and carries its Z3. `others` has the extensions of other Rubies, by their minor versions.
    def precompiled(directory, others = {})
      raise "A system's Z3 cannot be carried: compile with RTR_Z3=wheel,source" unless portable?

      extensions = others.merge(RUBY_VERSION[/\A\d+\.\d+/] => RTR::Builder::EXTENSION)
      spec = native_specification(extensions.keys)
      files = spec.files.grep(%r{\A(LICENSE|README|CHANGELOG|(docs|exe|lib|sig)/)}).to_h { [_1, File.join(ROOT, _1)] }
      files.merge!(binaries(extensions))
      spec.files = files.keys
      Dir.mktmpdir { |stage| build(spec, copy(files, stage), directory) }
    end

    def portable? = !File.read(RTR::Builder::Z3::RECORD).include?("from the system")

    # As rake-compiler-dock names them. "linux" alone is offered to musl too, and "darwin-23" only to that release.
    def platform(local = Gem::Platform.new(RUBY_PLATFORM), rubygems = Gem.rubygems_version)
      library = local.version || ("gnu" if KNOWS_GNU.satisfied_by?(rubygems)) if local.os == "linux"
      Gem::Platform.new([local.cpu, local.os, library])
    end

    # What a clone would have if all the work were committed.
    def copy_checkout(directory)
      listing = IO.popen(%w[git ls-files -z --cached --others --exclude-standard], chdir: ROOT, &:read)
      copy(listing.split("\0").to_h { [_1, File.join(ROOT, _1)] }.select { |_, path| File.file?(path) }, directory)
    end

    private

    def specification = Gem::Specification.load(File.join(ROOT, "verify.gemspec")).dup

    def native_specification(minors)
      oldest, newest = minors.minmax_by { Gem::Version.new(_1) }
      specification.tap do |spec|
        spec.platform = platform
        spec.required_ruby_version = [">= #{oldest}", "< #{newest.sub(/\d+\z/, &:succ)}.dev"]
        spec.required_rubygems_version = KNOWS_GNU if platform.version == "gnu"
        spec.extensions = []
        spec.requirements = []
      end
    end

    def binaries(extensions)
      solver = Dir.children(RTR::Builder::SOLVER).to_h { ["lib/rtr/solver/#{_1}", "#{RTR::Builder::SOLVER}/#{_1}"] }
      { **extensions.transform_keys { "lib/rtr/#{_1}/#{File.basename(RTR::Builder::EXTENSION)}" }, **solver,
        "LICENSE-Z3.txt" => RTR::Builder::Z3::Source.licence }
    end

    # Times are kept, so that cargo rebuilds only what changed.
    def copy(files, directory)
      files.each do |name, path|
        FileUtils.mkdir_p(File.dirname(File.join(directory, name)))
        FileUtils.cp(path, File.join(directory, name), preserve: true)
      end
      directory
    end

    def build(spec, root, directory)
      path = File.expand_path(spec.file_name, directory)
      Gem::DefaultUserInteraction.use_ui(Gem::SilentUI.new) do
        Dir.chdir(root) { Gem::Package.build(spec, false, false, path) }
      end
      path
    end
  end
end
