# frozen_string_literal: true

require "fileutils"
require "tmpdir"
require_relative "harness"

module Bench
  # `rtr verify` on a generated application: cold, from the cache, and after one edit.
  class Scale
    include Harness

    METHODS = 2000
    # Five methods, of which `total` calls `rate`.
    TEMPLATE = <<~RUBY
      type '(Integer x { 0 <= x < NUMBER }) -> Integer r { 0 <= r < NUMBER }'
      def next_NUMBER(x) = x == NUMBER - 1 ? 0 : x + 1

      type '(Integer age { age >= 0 }) -> Integer r { 0 <= r <= 50 }'
      def rate_NUMBER(age) = age < 18 ? 50 : [age / NUMBER, 30].min

      type '(Integer price { price >= 0 }, Integer age { age >= 0 }) -> Integer r { r >= price }'
      def total_NUMBER(price, age) = price + rate_NUMBER(age)

      type '(Integer or nil count) -> Integer r { r >= 0 }'
      def size_NUMBER(count) = count.nil? ? NUMBER : count.abs

      type '(Array<Integer> items) -> Integer'
      def first_NUMBER(items) = items.empty? ? NUMBER : items[0]
    RUBY
    PER_CLASS = 20

    def measure
      cold = in_application(METHODS) do |directory|
        verify(directory).tap do |first|
          report "2,000 methods, cold", first[:ms] / 1000, "s", 10, "#{first[:proved]} proved"
          report "its peak memory, with workers and solvers", first[:megabytes], "MB", 400
          audit(directory)
          cached(directory, first[:ms])
        end
      end
      large = in_application(METHODS * 10) { |directory| verify(directory) }
      report "20,000 methods, against 2,000", large[:ms] / cold[:ms], "x", 12, "#{large[:proved]} proved"
    end

    private

    def audit(directory)
      cold = ->(*options) { -> { milliseconds { command(directory, "--no-cache", *options) } } }
      compare "the same, against --no-audit", 2, cold.call("--no-audit"), cold.call, rounds: 3
    end

    def cached(directory, cold_ms)
      ms = Array.new(3) { milliseconds { command(directory) } }.min
      report "from the cache, against cold", ms / cold_ms, "x", 0.2, "#{ms.round} ms against #{cold_ms.round} ms"
      file = File.join(directory, "lib/service_0.rb")
      File.write(file, File.read(file).sub("age < 18 ? 50", "age < 18 ?\n49"))
      report "verified again after an edit to a method with one caller", verify(directory)[:fresh], "", 2
    end

    def in_application(methods)
      Dir.mktmpdir do |directory|
        FileUtils.mkdir(File.join(directory, "lib"))
        (10...).first(methods / 5).each_slice(PER_CLASS / 5).with_index do |numbers, index|
          body = numbers.map { |number| TEMPLATE.gsub("NUMBER", number.to_s) }.join("\n")
          File.write(File.join(directory, "lib/service_#{index}.rb"),
                     "class Service#{index}\nextend RTR::Annotate\n\n#{body}end\n")
        end
        yield directory
      end
    end

    def command(directory, *options)
      system(RbConfig.ruby, File.join(ROOT, "exe/rtr"), "verify", "--format", "json", *options,
             chdir: directory, out: File.join(directory, "report.json"), exception: true)
    end

    def verify(directory)
      peak = 0
      watcher = Thread.new { loop { peak = [peak, megabytes_in(directory)].max.tap { sleep 0.25 } } }
      ms = milliseconds { command(directory) }
      watcher.kill
      results = JSON.parse(File.read(File.join(directory, "report.json")))["results"]
      proved = results.count { _1["verdict"] == "proved" }
      { ms:, megabytes: peak, proved:, fresh: results.count { !_1["cached"] } }
    end

    # Of every process that is working there. Pages that they share count once.
    def megabytes_in(directory)
      Dir.glob("/proc/[0-9]*").sum do |process|
        File.identical?("#{process}/cwd", directory) ? File.read("#{process}/smaps_rollup")[/^Pss:\s*(\d+)/, 1].to_i : 0
      rescue SystemCallError
        0
      end / 1024.0
    end
  end
end
