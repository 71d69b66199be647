# frozen_string_literal: true

require_relative "excerpt"

module RTR
  module CLI
    # What `rtr profile` prints.
    class ProfileReport
      def initialize(profile)
        @profile = profile
        @here = File.join(File.realpath(Dir.pwd), "").dup.force_encoding(Encoding::UTF_8)
      end

      def print(format, out, err)
        return out.puts(json) if format == :json

        out.write(@profile.fetch(format == :rtr ? :annotations : :rbs))
        errors.each { |error| err.puts(text(error, "error")) }
        @profile.fetch(:warnings).each { |warning| err.puts(text(warning, "warning")) }
      end

      private

      def errors = @profile.fetch(:problems) + @profile.fetch(:errors)

      def json
        require "json"
        warnings = @profile.fetch(:warnings).map { |warning| entry(warning) }
        JSON.pretty_generate(version: 1, rbs: @profile.fetch(:rbs), errors: errors.map { entry(_1) }, warnings:)
      end

      def entry(diagnostic)
        chain = diagnostic.fetch(:chain).map { |step| { **position(step), call: step.fetch(:call) } }
        { **position(diagnostic), message: diagnostic.fetch(:message), chain: }
      end

      def position(item) = { file: item.dig(:place, :file).delete_prefix(@here), line: item.dig(:place, :line) }

      def text(diagnostic, level)
        steps = diagnostic.fetch(:chain).map { |step| "  in #{step.fetch(:call)}, called at #{location(step)}" }
        ["#{location(diagnostic)}: #{level}: #{diagnostic.fetch(:message)}", *excerpt(diagnostic.fetch(:place)), *steps]
      end

      def location(item) = position(item).values.join(":")

      def excerpt(place)
        return [] if place.fetch(:text).empty?

        line = Excerpt.new(place)
        ["    #{line.before}#{line.marked}#{line.after}", "    #{line.indent}#{line.underline("^")}"]
      end
    end
  end
end
