# frozen_string_literal: true

require "tmpdir"
require_relative "harness"

module Bench
  # How `rtr contracts` grows with a recording.
  class Printing
    include Harness

    RDOC = <<~RUBY
      require "rdoc"
      document = RDoc::Markdown.parse(File.read("README.md", encoding: "UTF-8"))
      document.accept(RDoc::Markup::ToHtml.new(RDoc::Options.new))
    RUBY

    def measure
      Dir.mktmpdir do |directory|
        @path = File.join(directory, "contracts.json")
        ruby "exe/rtr", "record", "--out", @path, "--include", "rdoc", "--", RbConfig.ruby, "-e", RDOC
        rdoc = JSON.parse(File.read(@path))
        growth("many methods", 12) { |count| copies(rdoc, count) }
        growth("one method with many calls", 5000) { |count| one_method(rdoc, count) }
      end
    end

    private

    def growth(what, count)
      small, large = [count, count * 4].map { |size| printed(yield(size)) }
      report "#{what}: the time for four times as much", large[:ms] / small[:ms], "x", 5,
             "#{large[:ms].round} ms for #{large[:size].round(1)} MB"
      report "its memory, against the file's size", large[:megabytes] / large[:size], "x", 10
    end

    def printed(document)
      File.write(@path, JSON.generate(document))
      Array.new(3) { probe("contracts", @path, "rbs") }.min_by { _1[:ms] }.merge(size: File.size(@path) / 1_048_576.0)
    end

    def copies(document, count)
      all = Array.new(count) { |number| JSON.parse(JSON.generate(document).gsub("RDoc", "RDoc#{number}")) }
      document.merge(%w[methods fields].to_h { |key| [key, all.flat_map { _1[key] }] },
                     "classes" => all.map { _1["classes"] }.reduce(:merge))
    end

    def one_method(document, count)
      calls = Array.new(count) { |number| ["Array[Shop::Item#{number}]", "-", "Shop::Price#{number}"] }
      method = document["methods"].first.merge("parameters" => [%w[req items]], "calls" => calls)
      { version: document["version"], methods: [method] }
    end
  end
end
