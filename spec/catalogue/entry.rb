# frozen_string_literal: true

require_relative "example"

module Catalogue
  # One way to call one method, from a line of methods.txt, which explains the notation.
  class Entry
    SUFFIX = /\A(\z|\(|\$[a-z]+\z)/

    def self.sections(name)
      File.read(File.join(__dir__, name), encoding: "UTF-8").split(/^= /).drop(1).map do |section|
        section.lines(chomp: true).grep_v(/\A(#|\z)/)
      end
    end

    # A value that is a `$name` stands for all of those.
    def self.domains(file)
      sections(file).each_with_object({}) do |(name, *lines), domains|
        domains[name] = lines.flat_map { |line| line.split(" ¦ ") }.flat_map { |value| domains[value] || value }
      end.freeze
    end

    DOMAINS = domains("values.txt")

    def self.all
      sections("methods.txt").flat_map do |heading, *lines|
        owner, receiver = heading.split(" ", 2)
        lines.flat_map do |line|
          names, *calls = line.split(" ¦ ")
          calls = [""] if calls.empty?
          names.split.product(calls).map { |name, call| new(owner, name, receiver, call) }
        end
      end
    end

    attr_reader :key, :template

    def initialize(owner, name, receiver, call)
      @key = "#{owner}#{name}"
      @template = call.match?(SUFFIX) ? "#{receiver}.#{name}#{call}" : call.gsub("NAME") { name }
    end

    # Up to `count` examples, spread over the kinds of thing that Ruby does with them.
    def examples(count, random)
      domains = template.scan(/\$[a-z]+/).map { |name| DOMAINS.fetch(name) }
      choices = Array.new(count * 4) { domains.map { |values| values.sample(random:) } }.uniq
      kinds = choices.map { |values| Example.new(template, values) }.select(&:runs?).group_by(&:kind).values
      kinds.flat_map { |examples| examples.each_with_index.to_a }.sort_by(&:last).first(count).map(&:first)
    end
  end
end
