# frozen_string_literal: true

%w[base64 cgi/escape digest/md5 digest/sha1 digest/sha2 erb json securerandom stringio strscan time zlib]
  .each { |name| require name }
require "cgi/util" if RUBY_VERSION < "4"
require_relative "../entry"
require_relative "../models"
require_relative "call"

module Catalogue
  # One effect row of one method, read from the engine's files, and calls of it that fit.
  class Row
    VALUES = Entry.domains("rows/values.txt")

    class << self
      def all
        lines = Dir.glob(File.join(Models::ENGINE, "rows/*.txt")).flat_map do |path|
          File.readlines(path, chomp: true, encoding: "UTF-8").grep_v(/\A(#|\z)/)
        end
        aliases, rest = lines.partition { |line| line.start_with?("%") }
        aliases.each { |line| RTR.type_alias(*line.split(" = ", 2)) }
        rest.slice_before(/\A= /).each_with_object([]) { |(heading, *texts), rows| add(rows, heading, texts) }
      end

      private

      def add(rows, heading, texts)
        heading.split.drop(1).product(texts) do |owner, text|
          names, *columns = text.split(" ¦ ")
          names.split.each { |name| rows << new(owner, name, columns, rows.select { _1.key == owner + name }) }
        end
      end
    end

    attr_reader :key, :name, :signature

    # `earlier` are the rows of the same method that are tried first.
    def initialize(owner, name, (signature, *columns), earlier)
      @key = owner + name
      @owner = Object.const_get(owner.chop)
      @receivers = owner.end_with?(".") ? [owner.chop] : VALUES.fetch(owner)
      @name = name
      @signature = compile(:signature, signature)
      @columns = columns.to_h { |column| column.partition(" ").values_at(0, 2) }
      @earlier = earlier
    end

    def to_s = "#{key} #{signature.text}"
    def says?(column) = @columns.key?(column)
    def words(column) = @columns.fetch(column, "").split

    # A newer Ruby may have a method that this one lacks.
    def available? = Call.value(@receivers.first).respond_to?(name, true)

    # The frame with its binders, if the row covers the call.
    def frame_for(receiver, positional, keywords)
      frame = RTR::Check::Frame.new(receiver)
      return if says?("on") && !(@on ||= compile(:type, @columns["on"])).accepts?(receiver, frame)

      frame unless signature.bind(RTR::Check::Arguments.new(positional, keywords, nil), frame, :caller)
    end

    # They have each fitting value at each place, and more that are drawn.
    def calls(count, random)
      places = [@receivers, *signature.parameters.map { |parameter| choices(parameter, random) }]
      tuples = Array.new([count, *places.map(&:size)].max) do |nth|
        places.map { |values| values[nth] || values.sample(random:) }
      end
      calls = tuples.uniq.map { |receiver, *arguments| Call.new(self, receiver, *split(arguments, random)) }
      calls.select { |call| call.fits?(self) && @earlier.none? { |row| call.fits?(row) } }
    end

    private

    def compile(kind, text) = RTR::Annotation.new(kind, text, Object, caller_locations(0, 1).first).compile(key)

    def choices(parameter, random)
      fitting = VALUES.fetch("$argument").select do |code|
        parameter.type.accepts?(Call.value(code), RTR::Check::Frame.new(nil))
      end.shuffle(random:)
      return fitting.map { |code| [code] } unless parameter.kind == :rest

      [[], *fitting.map { |code| [code, *fitting.sample(random.rand(3), random:)] }]
    end

    # Some of the calls leave out the optional arguments from one on.
    def split(arguments, random)
      named, positional = signature.parameters.zip(arguments).partition { |parameter, _| parameter.keyword }
      left_out = random.rand(2) * random.rand(signature.optional + 1)
      [positional[0, positional.size - left_out].flat_map(&:last),
       named.to_h { |parameter, (code)| [parameter.keyword, code] }]
    end
  end
end
