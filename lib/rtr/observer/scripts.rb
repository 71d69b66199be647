# frozen_string_literal: true

require_relative "call"
require_relative "journal"
require_relative "origins"
require_relative "saves"
require_relative "setup"

module RTR
  module Observer
    # Writes down each call that the tests make of the project's public methods, with all that led to it.
    #
    # It sends `[:script, tree]`. Only the outermost call counts, so a helper is reached through its callers.
    class Scripts
      Entry = Struct.new(:receiver, :name, :depth, :tree)
      MOST_OF_A_METHOD = 1500
      LARGEST = 20_000
      DEEPEST = 14
      private_constant :Entry, :MOST_OF_A_METHOD, :LARGEST, :DEEPEST

      def initialize(project, pipe)
        @project = project
        @pipe = pipe
        @journal = Journal.new
        @origins = Origins.new(project, @journal)
        @saves = Saves.new(@journal, @origins) { Thread.current[:rtr_entry] }
        @counts = Hash.new(0)
        @sent = {}
      end

      def watch(code)
        TracePoint.new(:call, :return, :end) do |event|
          next @saves.notice(event.self) if event.event == :end

          entry = Thread.current[:rtr_entry]
          if !entry then enter(event) if event.event == :call
          elsif entry.name == event.method_id then follow(entry, event)
          end
        end.enable(target: code)
      end

      private

      # Whatever goes wrong here, the tests go on.
      def enter(event)
        entry = Thread.current[:rtr_entry] = Entry.new(event.self, event.method_id, 1)
        return request(event.self) if Rails.controller?(event.self)

        assignment(event) if event.method_id.match?(/\w=\z/) && Rails.record?(event.self)
        return unless by_a_test? && (@counts[[event.path, event.lineno]] += 1) <= MOST_OF_A_METHOD

        entry.tree = script(Call.new(event))
      rescue StandardError, ScriptError, SystemStackError
        nil
      end

      def script(call)
        return unless call.complete? && call.public?

        tree = tree_of(call) { return nil }
        tree if Setup.new(@journal, tree).trees.count { |each| tell(each) }.positive?
      end

      def assignment(event)
        call = Call.new(event)
        @origins.records.assigned(call.receiver, call.name.name.chop, *call.positional) if call.public? && !@saves.busy?
      end

      def follow(entry, event)
        entry.depth += event.event == :call ? 1 : -1
        return if entry.depth.positive?

        leave(entry, event.return_value) if entry.tree
        Thread.current[:rtr_entry] = nil
      end

      def leave(entry, result)
        _, receiver, message = entry.tree
        return @origins.made(entry.receiver, entry.tree) if entry.name == :initialize

        @origins.sent(entry.receiver, receiver, message)
        @origins.made(result, entry.tree)
      rescue StandardError, SystemStackError
        nil
      end

      # Rails calls each filter, helper and model of a request by itself, and only the request is the test's doing.
      def request(controller)
        return if controller.equal?(@controller) && controller.request.equal?(@request)

        @controller = controller
        @request = controller.request
        tell(Rails.request(controller) { |value| @origins.tree(value) { return nil } })
      end

      # A matcher may stand between the two. A class's body, or a framework's callback, is no caller to learn from.
      def by_a_test?
        outer = caller_locations(1, DEEPEST).drop_while { |frame| frame.path == __FILE__ }.drop(1)
        nearest = outer.map(&:path).find { |path| @project.include?(path) || @project.test?(path) }
        nearest && !@project.include?(nearest)
      end

      def tell(tree)
        bytes = Marshal.dump(tree)
        return if bytes.size > LARGEST

        @pipe << [:script, tree] unless @sent.key?(bytes.hash)
        @sent[bytes.hash] = true
        tree
      end

      def tree_of(call, &)
        of = ->(value) { @origins.tree(value, &) }
        receiver, name = call.initializer? ? [Call.class_of(call.receiver), :new] : [call.receiver, call.name]
        [:send, of.call(receiver), [name, call.positional.map(&of), call.keywords.transform_values(&of), call.block?]]
      end
    end
  end
end
