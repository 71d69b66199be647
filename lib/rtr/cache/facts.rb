# frozen_string_literal: true

module RTR
  class Cache
    # Writes and checks the lines of an entry, for one state of the program.
    #
    # A line is the digest of an answer, the numbers of the locals in that answer, and the question. The numbers tell
    # which objects were the same object.
    class Facts
      # The text of the code is in the digest of its method, and a replay runs only code that was asked about.
      IMPLIED = %i[source replay].freeze
      private_constant :IMPLIED

      def initialize(names)
        @names = names
        @excerpts = Excerpts.new
        @fingerprints = {}
        @answers = {}
        @confirmed = {}
      end

      # Nil if a question cannot be written down.
      def record(exchanges, placed)
        locals = []
        exchanges.filter_map do |question, arguments, answer|
          next if IMPLIED.include?(question)

          asked = Question.new(@names, locals).write(question, arguments)
          print = fingerprint(question, arguments, answer)
          "#{print.digest(placed)} #{number(print, locals)} #{asked}"
        end.uniq
      rescue Question::Unmet, VM::Ids::Gone
        nil
      end

      # The block answers the question.
      def confirm(line, locals) = check(line, locals) { |*asked| fingerprint(*asked, yield(*asked)) }

      def confirm_once(line, locals, world)
        return true if @confirmed.key?(line)

        check(line, locals) do |question, arguments|
          next fingerprint(question, arguments, world.answer(question, arguments)) if question == :subject

          @answers[[question, arguments]] ||= fingerprint(question, arguments, world.answer(question, arguments))
        end && (shared?(line) ? @confirmed[line] = true : true)
      end

      private

      def shared?(line) = line.match?(/\A\S+  (?!subject)[^%]*\z/)

      def check(line, locals)
        digest, numbers, asked = line.split(/ /, 3)
        print = yield(*Question.new(@names, locals).read(asked))
        print.digest(digest.start_with?("@")) == digest && number(print, locals) == numbers
      rescue Question::Unmet, VM::Ids::Gone
        false
      end

      def number(print, locals) = print.locals.map { |id| locals.index(id) || ((locals << id).size - 1) }.join(",")

      def fingerprint(question, arguments, answer)
        return Fingerprint.new(question, answer, @names, @excerpts) if question == :subject

        known, print = @fingerprints[[question, arguments]]
        return print if print && known.eql?(answer)

        Fingerprint.new(question, answer, @names, @excerpts).tap { @fingerprints[[question, arguments]] = [answer, _1] }
      end
    end
  end
end
