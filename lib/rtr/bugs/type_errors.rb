# frozen_string_literal: true

module RTR
  module Bugs
    # What `rtr profile` finds in the whole project.
    class TypeErrors
      def initialize(project, load_path)
        @project = project
        @load_path = load_path
      end

      def label = "types"

      def given = [@project.files, @load_path]

      def storable? = true

      # Its findings, and the files that it read.
      def run
        require_relative "../profiler"
        errors = Profiler.new(@project.files, load_path: @load_path).profile.fetch(:errors)
        [errors.filter_map { |error| finding(error) }, @project.files + Dir["#{Profiler::SIGNATURES}/**/*.rbs"]]
      rescue Error
        [[], []]
      end

      private

      def finding(error)
        file, line = error[:place].values_at(:file, :line)
        return unless @project.include?(file)

        Finding.new(file:, line:, message: error[:message], basis: :types, confirmed: false, excuse: excuse(error),
                    trace: error[:chain].map { |step| step[:place].values_at(:file, :line) })
      end

      def excuse(_error) = nil
    end
  end
end
