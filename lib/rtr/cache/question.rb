# frozen_string_literal: true

module RTR
  class Cache
    # A question to the World as a line of text, with names and the numbers of locals in the place of ids.
    class Question
      # The question is about something that this run has not met.
      class Unmet < StandardError; end

      # What each argument is. A lookup has one, a Hash, whose keys say the same.
      ARGUMENTS = { subject: [], class: %i[id], descendants: %i[id limit], method: %i[id name id],
                    writers: %i[id name], users: %i[id name], contents: %i[id], alias: %i[name],
                    representatives: %i[id names ids], names_like: %i[id name name] }.freeze
      IDS = %i[id class argument within object closure].freeze
      private_constant :ARGUMENTS, :IDS

      def initialize(names, locals)
        @names = names
        @locals = locals
      end

      def write(question, arguments)
        pairs = question == :lookup ? arguments.first : ARGUMENTS.fetch(question) { raise Unmet }.zip(arguments)
        [question, *pairs.map { |key, value| "#{key}=#{encode(key, value) unless value.nil?}" }].join("\t")
      end

      def read(text)
        question, *fields = text.split("\t")
        pairs = fields.map do |field|
          key, value = field.split("=", 2)
          [key.to_sym, (decode(key.to_sym, value) unless value.empty?)]
        end
        [question.to_sym, question == "lookup" ? [pairs.to_h] : pairs.map(&:last)]
      end

      private

      def encode(key, value)
        return reference(value) if IDS.include?(key)
        return "[#{VM::Scope.module_ids(value).map { |id| reference(id) }.join(",")}]" if key == :scope
        return value if key == :limit
        return "[#{value.map { |id| reference(id) }.join(",")}]" if key == :ids
        return "\n#{value.join("\n")}".dump if key == :names

        String === value ? value.dump : raise(Unmet)
      end

      def decode(key, text)
        return id(text) if IDS.include?(key)
        return VM::Scope.intern(text[1..-2].split(",").map { |reference| id(reference) }) if key == :scope
        return text[1..-2].split(",").map { |reference| id(reference) } if key == :ids
        return Codec.string(text).split("\n").drop(1) if key == :names

        key == :limit ? Integer(text) : Codec.string(text)
      end

      def reference(id) = @names.of(id) || "%#{@locals.index(id) || raise(Unmet)}"

      def id(text) = (text.start_with?("%") ? @locals[text[1..].to_i] : @names.id(text)) || raise(Unmet)
    end
  end
end
