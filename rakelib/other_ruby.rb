# frozen_string_literal: true

require "rake"
require_relative "packages"
require_relative "specs"

# Builds and tests a copy of the checkout with another Ruby, so that lib/rtr/rtr.so is left as it is.
class OtherRuby
  include FileUtils

  HOME = File.expand_path("../tmp/rubies", __dir__)
  COPY = File.join(HOME, "checkout")
  # These are plain Ruby, so any Ruby can load this one's copies.
  BORROWED = %w[rspec-core rspec-expectations rspec-mocks rspec-support diff-lcs].freeze

  # `names` has, between commas, the paths of Rubies and versions to install from conda-forge.
  def self.named(names) = names.split(",").map { new(_1) }

  attr_reader :name

  def initialize(name)
    @name = name
  end

  def minor = IO.popen(environment, [ruby, "-e", "print RUBY_VERSION"], &:read)[/\A\d+\.\d+/]

  # Gives a copy of the extension that the next Ruby's build leaves alone.
  def compile
    %w[lib spec rust ext vendor].each { |directory| rm_rf File.join(COPY, directory) }
    Packages.copy_checkout(COPY)
    cp_r File.join(Packages::ROOT, "vendor"), COPY, preserve: true
    sh environment, ruby, "-r", "./ext/rtr/builder", "-e", "RTR::Builder.compile", chdir: COPY
    extension = File.basename(RTR::Builder::EXTENSION)
    File.join(HOME, "#{minor}-#{extension}").tap { cp File.join(COPY, "lib/rtr", extension), _1 }
  end

  def passes?(specs)
    compile
    Specs.pass?(*specs, ruby:, environment:, directory: COPY)
  end

  private

  def ruby
    @ruby ||= name.include?("/") ? File.expand_path(name) : install(File.join(HOME, name))
  end

  def install(prefix)
    File.join(prefix, "bin", "ruby").tap do |path|
      sh "micromamba", "create", "-y", "-q", "-p", prefix, "-c", "conda-forge", "ruby=#{name}" unless File.exist?(path)
    end
  end

  def environment
    # conda-forge keeps the gems that come with Ruby off the default path.
    gems = Dir.glob(File.expand_path("../../lib/ruby/gems/*", ruby))
    libraries = BORROWED.flat_map { |gem| Gem::Specification.find_all_by_name(gem).first&.full_require_paths.to_a }
    { "RUBY" => ruby, "RUBYLIB" => libraries.join(":"), "GEM_PATH" => "#{gems.join(":")}:", "GEM_HOME" => nil,
      "RTR_OTHER_RUBY" => "1", "RUBYOPT" => nil,
      "BUNDLE_GEMFILE" => nil, "CARGO_TARGET_DIR" => File.join(HOME, "target"),
      "LIBCLANG_PATH" => ENV.fetch("LIBCLANG_PATH") { Dir.glob("/usr/lib/llvm-19/lib").first } }
  end
end
