# frozen_string_literal: true

require "fileutils"
require "rbs"
require "tmpdir"
require_relative "harness"

module Bench
  # `rtr profile` beside TypeProf, and on two large programs.
  class Profiling
    include Harness

    TYPEPROF = [RbConfig.ruby, Gem.bin_path("typeprof", "typeprof"), "-q"].freeze
    # TypeProf does not finish matrix, so it is asked to stop.
    TYPEPROF_SECONDS = 60
    STDLIB = RbConfig::CONFIG["rubylibdir"]

    def measure
      side_by_side "optparse", File.join(STDLIB, "optparse.rb")
      # Without the RBS of socket, TypeProf gives up on what money requires.
      side_by_side "money", *Dir.glob("#{library("money")}/*"), flags: %w[-r socket]
      side_by_side "matrix", *Dir.glob("#{library("matrix")}/*")
      large "ActiveRecord with ActiveSupport", library("activerecord"), library("activesupport")
      large "the standard library", STDLIB
    end

    private

    def library(name) = File.join(Gem::Specification.find_by_name(name).full_gem_path, "lib")

    # Both tools get a copy, since TypeProf prints nothing of what is installed.
    def side_by_side(name, *paths, flags: [])
      Dir.mktmpdir do |directory|
        FileUtils.cp_r(paths, directory)
        files = ["#{name}.rb", *Dir.glob("#{name}/**/*.rb", base: directory)]
        their_ms, theirs = timed(directory, *TYPEPROF, "--max-second=#{TYPEPROF_SECONDS}", *flags, *files)
        our_ms, ours = Array.new(3) { timed(directory, RbConfig.ruby, "#{ROOT}/exe/rtr", "profile", *files) }.min
        report "#{name}, against TypeProf's time", our_ms / their_ms, "x", 0.125,
               "#{our_ms.round} ms against #{their_ms.round} ms"
        share = untyped_share(theirs).round(1)
        report "its share of types with untyped", untyped_share(ours), "%", share, "TypeProf's is #{share}%"
      end
    end

    def timed(directory, *command)
      out = nil
      [milliseconds { out = Open3.capture3(*command, chdir: directory).first }, out]
    end

    def large(what, *directories)
      figures = probe("profile", *directories)
      report what, figures[:ms], "ms", 20_000, "#{figures[:methods]} methods, #{figures[:errors]} errors"
      report "the memory that it takes", figures[:megabytes], "MB", 1000
    end

    # Of all parameters, results and attributes, those whose type mentions `untyped`.
    def untyped_share(rbs)
      types = declarations(rbs).flat_map { |declaration| types_in(declaration) }
      100.0 * types.count { |type| type.to_s.match?(/\buntyped\b/) } / [types.size, 1].max
    end

    def declarations(rbs)
      parsed = RBS::Parser.parse_signature(rbs)
      parsed.first.is_a?(RBS::Buffer) ? parsed.last : parsed
    end

    def types_in(node)
      case node
      when RBS::AST::Members::MethodDefinition
        overloads = node.respond_to?(:overloads) ? node.overloads.map(&:method_type) : node.types
        overloads.flat_map { |overload| overload.type.each_type.to_a }
      when RBS::AST::Members::Attribute then [node.type]
      else node.respond_to?(:members) ? node.members.flat_map { |member| types_in(member) } : []
      end
    end
  end
end
