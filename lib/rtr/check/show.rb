# frozen_string_literal: true

module RTR
  module Check
    # A short `inspect` that runs none of the program's code, and so works on anything.
    module Show
      DEPTH = 3
      ITEMS = 8
      CHARACTERS = 80
      private_constant :DEPTH, :ITEMS, :CHARACTERS

      class << self
        def value(value, depth = DEPTH)
          case value
          when nil, true, false, Integer, Float, Rational, Complex, Symbol then clip(value.inspect)
          when String then clip(String.new(value)[0, CHARACTERS].inspect)
          when Module then VM::Reflect.label(value)
          when Regexp then clip(core(Regexp, value, :inspect))
          # Active Support makes `Time ===` accept more.
          else VM::Reflect.instance?(value, Time) ? core(Time, value, :inspect) : composite(value, depth - 1)
          end
        end

        private

        def composite(object, depth)
          case object
          when Array then "[#{list(Array.new(object), depth) { |item| value(item, depth) }}]"
          when Hash then "{#{list(core(Hash, object, :to_a), depth) { |key, item| pair(key, item, depth) }}}"
          when Range then range(object, depth)
          else instance(object, depth)
          end
        end

        def pair(key, item, depth) = "#{value(key, depth)} => #{value(item, depth)}"

        def range(range, depth)
          ends = %i[begin end].map { |side| core(Range, range, side) }
          dots = core(Range, range, :exclude_end?) ? "..." : ".."
          ends.map { |side| nil.equal?(side) ? "" : value(side, depth) }.join(dots)
        end

        def instance(object, depth)
          klass = VM::Reflect.class_of(object)
          inside = if World::Classes.set?(klass)
                     "{#{list(core(::Set, object, :to_a), depth) { |item| value(item, depth) }}}"
                   else
                     list(parts(object), depth) { |name, item| "#{name}=#{value(item, depth)}" }
                   end
          "#<#{VM::Reflect.label(klass)}#{" " unless inside.empty?}#{inside}>"
        end

        def parts(object)
          Model.state_of(object)&.then { |fields| return fields.compact.to_a }
          members = Struct === object ? core(Struct, object, :to_h).to_a : []
          members + VM::Reflect.fields(object).to_a
        end

        def list(items, depth, &)
          shown = depth.negative? ? [] : items.first(ITEMS).map(&)
          shown << "..." if shown.size < items.size
          shown.join(", ")
        end

        def clip(text) = text.size > CHARACTERS ? "#{text[0, CHARACTERS]}..." : text

        def core(base, object, name) = base.instance_method(name).bind_call(object)
      end
    end
  end
end
