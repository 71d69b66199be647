# frozen_string_literal: true

module RTR
  module Recorder
    # What to record, and where to put it. The environment gives the defaults, and carries them to child processes.
    class Settings
      DEFAULT_FILE = ".rtr/contracts.json"
      # The variable that names a pipe, on which the launcher hears of failed writes.
      ALARM = "RTR_RECORD_ALARM"
      OWN_CODE = File.expand_path("../..", __dir__)
      LIBRARY_DIRECTORIES = %w[rubylibdir rubyarchdir sitedir sitelibdir vendordir vendorlibdir vendorarchdir].freeze
      private_constant :OWN_CODE, :LIBRARY_DIRECTORIES

      class << self
        def default_root = variable("RTR_RECORD_ROOT") || Dir.pwd

        def default_out = File.expand_path(variable("RTR_RECORD_OUT") || DEFAULT_FILE, default_root)

        def list(name) = variable(name).to_s.split(File::PATH_SEPARATOR)

        def variable(name) = ENV.fetch(name, nil).then { |value| value unless value == "" }
      end

      attr_reader :out

      def initialize(out: Settings.default_out, root: Settings.default_root,
                     include: Settings.list("RTR_RECORD_INCLUDE"), exclude: Settings.list("RTR_RECORD_EXCLUDE"),
                     attributes: Settings.variable("RTR_RECORD_ATTRIBUTES") == "1")
        @out = out && File.expand_path(out)
        @root = real(root)
        @include = Array(include).map(&:to_s)
        @exclude = Array(exclude).map(&:to_s)
        @attributes = attributes
      end

      def attributes? = @attributes

      def to_environment
        { "RTR_RECORD_OUT" => out, "RTR_RECORD_ROOT" => @root, "RTR_RECORD_ATTRIBUTES" => attributes? ? "1" : "0",
          "RTR_RECORD_INCLUDE" => @include.join(File::PATH_SEPARATOR),
          "RTR_RECORD_EXCLUDE" => @exclude.join(File::PATH_SEPARATOR) }
      end

      # For the native tracer.
      def selection
        libraries = RbConfig::CONFIG.values_at(*LIBRARY_DIRECTORIES).compact.reject(&:empty?)
        { root: @root, include: @include, exclude: @exclude, library_version: "ruby-#{RUBY_VERSION}",
          libraries: libraries + libraries.map { |directory| real(directory) },
          hidden: %w[rtr rtr.rb].map { |name| real(File.join(OWN_CODE, name)) } }
      end

      private

      def real(path) = File.exist?(path) ? File.realpath(path) : File.expand_path(path)
    end
  end
end
