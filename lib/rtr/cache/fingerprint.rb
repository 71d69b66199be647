# frozen_string_literal: true

module RTR
  class Cache
    # One of the World's answers, reduced to what is the same in any run of the same program.
    class Fingerprint
      # The keys under which an answer has ids. rust/ir/src/world.rs defines them.
      IDS = %i[id class owner attached closure required_by ancestors admits raises core].to_h { [_1, true] }.freeze
      # The questions whose answer is a set of ids.
      SETS = %i[descendants representatives].freeze
      private_constant :IDS, :SETS

      # The ids in it that have no name, in order.
      attr_reader :locals

      def initialize(question, answer, names, excerpts)
        @names = names
        @excerpts = excerpts
        @locals = []
        @text = String.new
        @lines = []
        @digests = {}
        SETS.include?(question) ? ids(answer&.sort_by { |id| [names.of(id) || "", id] }) : write(answer)
      end

      # With `placed`, it also tells whether the code and the annotations have moved.
      def digest(placed) = @digests[placed] ||= placed ? "@#{short("#{@text}#{@lines}")}" : short(@text)

      private

      def short(text) = Digest::SHA256.hexdigest(text)[0, 32]

      def write(value)
        case value
        when Hash then enclose { value.each { |key, item| field(key, item, value) } }
        when Array then enclose { value.each { |item| write(item) } }
        when String then string(value)
        when Symbol then string(value.name)
        else @text << value.inspect << " "
        end
      end

      def enclose
        @text << "("
        yield
        @text << ")"
      end

      def string(text) = @text << text.bytesize.to_s << ":" << (text.ascii_only? ? text : text.b)

      def field(key, value, whole)
        @text << key.name
        return ids(value) if IDS.key?(key)

        case key
        when :line then @lines << value
        when :scope then ids(value && VM::Scope.module_ids(value))
        when :extent then extent(value)
        when :name then write(String === value ? value.gsub(/:0x\h+/, "") : value)
        else key == :source && Integer === value ? string(@excerpts.text(whole)) : write(value)
        end
      end

      def extent(extent)
        @lines << extent[:line]
        write([extent[:column], extent[:end_line] - extent[:line], extent[:end_column]])
      end

      def ids(value)
        case value
        when Integer then @text << (@names.of(value) || "%".tap { @locals << value })
        when Array then enclose { value.each { |id| ids(id) } }
        when Hash then ids(value.values)
        else write(value)
        end
      end
    end
  end
end
