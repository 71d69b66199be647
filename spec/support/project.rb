# frozen_string_literal: true

require "fileutils"
require "json"
require "open3"
require "rbconfig"
require "tmpdir"

# A user's project in a directory of its own, in which real commands are run.
class Project
  ROOT = File.expand_path("../..", __dir__)
  LIBRARY = File.join(ROOT, "lib")
  EXECUTABLE = File.join(ROOT, "exe/rtr")
  UNSET = %w[RTR_VERIFY RTR_CHECKS RTR_RECORD RAILS_ENV RACK_ENV DATABASE_URL FORMAT STRICT ONLY PATHS JOBS SHARD]
          .to_h { |name| [name, nil] }.freeze

  # Whether this is said depends on how busy the machine is.
  WAITING = /^rtr: verifying .*\.\.\.\n/n

  Run = Struct.new(:out, :err, :status) do
    def json = JSON.parse(out)

    def results = json.fetch("results").to_h { |result| [result["subject"], result] }

    def verdicts = results.transform_values { |result| result["verdict"] }

    # The subjects that did not come from the cache.
    def fresh = results.reject { |_, result| result["cached"] }.keys
  end

  def self.open(...)
    project = new(...)
    yield project
  ensure
    project&.remove
  end

  # Another Ruby borrows RSpec's files, and has no gem of it.
  def self.rspec = File.expand_path("../../../exe/rspec", $LOAD_PATH.resolve_feature_path("rspec/core").last)

  attr_reader :directory
  # For every command.
  attr_accessor :environment

  def initialize(files = {})
    @environment = {}
    @directory = File.realpath(Dir.mktmpdir)
    write(files)
  end

  def path(name) = File.join(directory, name)

  def read(name) = File.read(path(name), encoding: "UTF-8")

  def write(files)
    files.each do |name, text|
      FileUtils.mkdir_p(File.dirname(path(name)))
      File.binwrite(path(name), text)
    end
  end

  def edit(name, from, to)
    raise ArgumentError, "#{name} has no #{from}" unless read(name).include?(from)

    write(name => read(name).sub(from) { to })
  end

  def run(*command, env: {})
    out, err, status = Open3.capture3(UNSET.merge(environment, env), *command, chdir: directory)
    Run.new(out.force_encoding("UTF-8"), err.b.gsub(WAITING, "").force_encoding("UTF-8"), status.exitstatus)
  end

  def ruby(*arguments, env: {}) = run(RbConfig.ruby, "-I", LIBRARY, *arguments, env: { "RTR_LIB" => LIBRARY, **env })

  def command(...) = ruby(EXECUTABLE, ...)

  def rtr(...) = command("verify", ...)

  def verify(...) = rtr("--format", "json", ...)

  def rspec(...) = ruby(Project.rspec, ...)

  def rake(...) = ruby(Gem.bin_path("rake", "rake"), ...)

  def remove = FileUtils.rm_rf(directory)
end
