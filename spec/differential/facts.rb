# frozen_string_literal: true

require_relative "snapshot"

module Differential
  # Conditions that together say what some values are: their classes and contents, and which are the same object.
  class Facts
    # Of a longer collection, the first elements are enough.
    LONGEST = 6

    # `values` is by the expression that gives each. Nothing says whether the `unmentioned` objects are frozen.
    def self.about(values, unmentioned = [])
      new(unmentioned).then { |facts| values.flat_map { |path, value| facts.of(path, value) } }
    end

    def initialize(unmentioned)
      @paths = {}.compare_by_identity
      @unmentioned = unmentioned
    end

    def of(path, value)
      case value
      when nil then ["#{path}.nil?"]
      when true, false, Symbol then ["#{path} == #{value.inspect}"]
      when Integer then [value.bit_length < 30 ? "#{value}.equal?(#{path})" : "#{value}.eql?(#{path})"]
      when Float then float(path, value)
      else [*identity(path, value), *frozenness(path, value)]
      end
    end

    private

    def float(path, value)
      return ["#{path}.nan?"] if value.nan?
      return ["#{path}.infinite? == #{value.infinite?}"] if value.infinite?

      ["#{value}.eql?(#{path})", *("(1 / #{path}).infinite? == #{(1 / value).infinite?}" if value.zero?)]
    end

    def frozenness(path, object)
      "#{"!" unless object.frozen?}#{path}.frozen?" if @unmentioned.none? { |other| other.equal?(object) }
    end

    def identity(path, object)
      return ["#{path}.equal?(#{@paths[object]})"] if @paths.key?(object)

      others = @paths.filter_map { |other, name| "!#{path}.equal?(#{name})" if other.instance_of?(object.class) }
      @paths[object] = path
      ["#{path}.instance_of?(#{object.class.name[/\w+\z/]})", *others.last(LONGEST), *contents(path, object)]
    end

    def contents(path, object)
      case object
      when String then [Snapshot.foreign?(object) ? "#{path}.size == #{object.size}" : "#{path} == #{object.dump}"]
      when Array then ["#{path}.size == #{object.size}", *elements(path, object)]
      when Hash then ["#{path}.size == #{object.size}", *pairs(path, object)]
      when Runtime then fields(path, object)
      else [] # A fact about what a Rack holds would make the engine look there, which it must do by itself.
      end
    end

    def fields(path, box) = box.instance_variables.flat_map { of("#{path}.#{_1[1..]}", box.instance_variable_get(_1)) }

    # The result lists the subject's variables, and each of them counts.
    def elements(path, array)
      (path == "r" ? array : array.first(LONGEST)).each_with_index.flat_map { |item, at| of("#{path}[#{at}]", item) }
    end

    def pairs(path, hash)
      elements("#{path}.keys", hash.keys) + hash.flat_map { |key, value| of("#{path}[#{key.inspect}]", value) }
    end
  end
end
