# frozen_string_literal: true

require "fileutils"
require "tmpdir"
require_relative "../spec/support/editor"
require_relative "harness"

module Bench
  # The language server as an editor meets it, on copies of a real gem and of the Redmine that REDMINE names.
  class Editing
    include Harness

    SAVES = 500
    # It is put first in a class. Every save gives it a new bug, so no verdict on it comes from the cache.
    METHOD = <<~RUBY
      # @rtr (Integer n { n >= 0 }) -> Integer r { r >= 0 }
      def benched(n) = n == %<number>d ? -1 : n / 2
    RUBY

    def measure
      sides = %w[deaf listening].map { |mode| -> { probe("load", mode)[:ms] } }
      compare "loading 1,000 files with no `# @rtr`", 1.05, *sides
      in_copy(money, "lib/money/money.rb", "lib/money.rb") do
        latency("a gem", 200, 20)
        memory
      end
      return unless ENV["REDMINE"]

      in_copy(ENV.fetch("REDMINE"), "app/models/issue.rb") { latency("Redmine", 1000, 9) }
    end

    private

    # Debian keeps no gemspec beside the code.
    def money = Gem::Specification.find_by_name("money").full_gem_path

    def in_copy(source, file, *paths)
      Dir.mktmpdir do |directory|
        FileUtils.cp_r(File.join(source, "."), directory)
        @file = file
        @text = File.read(File.join(directory, file), encoding: "UTF-8")
        File.write(File.join(directory, file), version(@number = 1))
        server = [RbConfig.ruby, File.join(ROOT, "exe/rtr"), "lsp", "-Ilib", *paths]
        @editor = Editor.new(File.realpath(directory), *server)
        @editor.open(file)
        @editor.settle(file)
        yield
      ensure
        @editor&.close
      end
    end

    def version(number) = @text.sub(/^class .*\n/) { |opening| opening + format(METHOD, number:) }

    def save
      @editor.save(@file, version(@number += 1))
      @editor.await(@file) { |all| all.any? { |diagnostic| diagnostic[:message].include?("benched(#{@number})") } }
    end

    def latency(what, target, count)
      quick, final = Array.new(count) { [milliseconds { save }, milliseconds { @editor.settle(@file) }] }.transpose
      report "from a save to its diagnostic, in #{what}", median(quick), "ms", target,
             "median of #{count}; confirmed by a full load #{median(final).round} ms later"
    end

    # Most saves overtake the full load of the one before.
    def memory
      before = megabytes
      SAVES.times { |count| save.then { @editor.settle(@file) if (count % 10) == 9 } }
      after = megabytes
      report "memory after #{SAVES} saves", after / before, "x", 1.1, "#{after.round} MB against #{before.round} MB"
    end

    def children = Dir.glob("/proc/#{@editor.pid}/task/*/children").flat_map { |list| File.read(list).split }

    # Of the server and the program that it keeps loaded, once the one that this has replaced is gone.
    def megabytes
      sleep 0.1 until children.one?
      [@editor.pid, *children].sum { |pid| File.read("/proc/#{pid}/status")[/^VmRSS:\s*(\d+)/, 1].to_i } / 1024.0
    end
  end
end
