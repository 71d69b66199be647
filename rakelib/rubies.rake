# frozen_string_literal: true

require_relative "packages"
require_relative "specs"

# Builds and tests a copy of the checkout with another Ruby, so that lib/rtr/rtr.so is left as it is.
class OtherRuby
  include FileUtils

  HOME = File.expand_path("../tmp/rubies", __dir__)
  COPY = File.join(HOME, "checkout")
  # These are plain Ruby, so any Ruby can load this one's copies.
  BORROWED = %w[rspec-core rspec-expectations rspec-mocks rspec-support diff-lcs].freeze
  SPECS = %w[spec/cases_spec.rb spec/runtime_spec.rb spec/runtime spec/cli_spec.rb spec/cache_spec.rb
             spec/record spec/runs_spec.rb spec/secrets_spec.rb spec/catalogue_spec.rb].freeze

  # `name` is the path of a `ruby`, or a version to install from conda-forge.
  def initialize(name)
    @name = name
  end

  def passes?
    %w[lib spec rust ext].each { |directory| rm_rf File.join(COPY, directory) }
    Packages.copy_checkout(COPY)
    sh environment, ruby, "-r", "./ext/rtr/builder", "-e", "RTR::Builder.compile", chdir: COPY
    Specs.pass?(*SPECS, ruby:, environment:, directory: COPY)
  end

  private

  def ruby
    @ruby ||= @name.include?("/") ? File.expand_path(@name) : install(File.join(HOME, @name))
  end

  def install(prefix)
    File.join(prefix, "bin", "ruby").tap do |path|
      sh "micromamba", "create", "-y", "-q", "-p", prefix, "-c", "conda-forge", "ruby=#{@name}" unless File.exist?(path)
    end
  end

  def environment
    # conda-forge keeps the gems that come with Ruby off the default path.
    gems = Dir.glob(File.expand_path("../../lib/ruby/gems/*", ruby))
    libraries = BORROWED.flat_map { |name| Gem::Specification.find_all_by_name(name).first&.full_require_paths.to_a }
    { "RUBY" => ruby, "RUBYLIB" => libraries.join(":"), "GEM_PATH" => "#{gems.join(":")}:", "GEM_HOME" => nil,
      "RTR_OTHER_RUBY" => "1", "RUBYOPT" => nil,
      "BUNDLE_GEMFILE" => nil, "CARGO_TARGET_DIR" => File.join(HOME, "target"),
      "LIBCLANG_PATH" => ENV.fetch("LIBCLANG_PATH") { Dir.glob("/usr/lib/llvm-19/lib").first } }
  end
end

namespace :test do
  desc "Run the cases, the catalogue and more on this Ruby, 3.4 and 4.0; with RUBIES=, on those versions or paths"
  task rubies: :compile do
    failed = ENV.fetch("RUBIES", "3.4,4.0").split(",").reject { |name| OtherRuby.new(name).passes? }
    here = ENV.key?("RUBIES") || Specs.pass?(*OtherRuby::SPECS)
    failed.unshift(RUBY_VERSION) unless here
    abort "The specs failed on #{failed.join(", ")}." if failed.any?
  end
end
