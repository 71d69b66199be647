# frozen_string_literal: true

require_relative "world/settings"
require_relative "world/log"
require_relative "world/classes"
require_relative "world/code"
require_relative "world/computed"
require_relative "world/definitions"
require_relative "world/families"
require_relative "world/inert"
require_relative "world/libraries"
require_relative "world/methods"
require_relative "world/constants"
require_relative "world/values"

module RTR
  # The engine's view of the running program, for one verification. rust/ir/src/world.rs defines the answers.
  class World
    CORE = {
      basic_object: BasicObject, object: Object, nil: NilClass, true_class: TrueClass, false_class: FalseClass,
      integer: Integer, float: Float, rational: Rational, symbol: Symbol, string: String, array: Array, hash: Hash,
      range: Range, regexp: Regexp, proc: Proc
    }.freeze
    private_constant :CORE

    def self.core_ids = @core_ids ||= CORE.transform_values { |klass| VM::Ids.of(klass) }.freeze

    attr_reader :subject, :log, :classes, :dispatch, :constants, :values

    # Each question that was asked, with its arguments and its answer.
    attr_reader :exchanges

    def initialize(subject)
      @exchanges = []
      @sources = {}
      @subject = subject
      @log = Log.new
      @held = {}.compare_by_identity
      @classes = Classes.new(self)
      @dispatch = Methods.new(self)
      @constants = Constants.new(self)
      @values = Values.new(self)
    end

    def ask(question, arguments)
      answer = answer(question, arguments)
      # Nothing in the program can change what is computed, and its operands may be secret.
      return answer if question == :compute

      log.record(question, arguments, answer)
      exchanges << [question, arguments, answer]
      answer
    end

    def answer(question, arguments)
      first, *rest = arguments
      case question
      when :subject then request
      when :class then classes.describe(find(first))
      when :descendants, :representatives then classes.public_send(question, find(first), *rest)
      when :names_like, :method, :writers, :users then answer_about_methods(question, find(first), *rest)
      else answer_about_data(question, *arguments)
      end
    end

    # What the engine has been told of is kept alive until it has finished.
    def id(object) = @held[object] ||= VM::Ids.of(object)

    def find(id) = VM::Ids.fetch(id)

    # The text of the files whose methods the engine was told of.
    def texts = @sources.keys.map { |id| VM::Sources.fetch(id)[:text] }

    def files = @sources.keys.map { |id| VM::Sources.fetch(id)[:file] }

    # An evaluated string may have a secret in it.
    def read(method, code)
      code.tap do
        @sources[code[:source]] = true unless VM::Sources.evaluated?(VM::Bytecode.of(method))
      end
    end

    def annotation(annotation)
      { text: annotation.text, file: annotation.file, line: annotation.line, scope: annotation.scope.id }
    end

    private

    def answer_about_methods(question, mod, name, detail = nil)
      case question
      when :names_like then dispatch.names_like(mod, name, detail)
      when :method then dispatch.find(mod, name.to_sym, detail && find(detail))
      else dispatch.public_send(question, mod, name.to_sym)
      end
    end

    def answer_about_data(question, argument, *rest)
      case question
      when :compute then Computed.result(argument, *rest, values)
      when :source then VM::Sources.fetch(argument)
      when :lookup then values.lookup(argument)
      when :contents then values.contents(find(argument))
      when :alias then type_alias(argument)
      when :replay then Replay.new(self, argument).answer
      else raise ArgumentError, "no such question: #{question}"
      end
    end

    def type_alias(name)
      log.depend(:alias, name)
      Registry.aliases[name]&.then { |found| annotation(found) }
    end

    def watch_subject
      classes.watch(subject.owner)
      log.depend(:configuration, nil)
      log.depend(:method, subject.name)
    end

    def request
      watch_subject
      return obstacle("undefined", "is annotated but not defined") unless subject.guard

      { label: subject.label, class: id(subject.owner), name: subject.name, method: dispatch.of_subject(subject),
        core: World.core_ids, ruby: RUBY_VERSION }
    rescue VM::Sources::Unreadable => e
      obstacle("bad-annotation", "has a pre or post which #{e.message}", help: "write it as a block in a file")
    end

    def obstacle(code, phrase, **help) = { obstacle: Vocabulary.unknown(code, "#{subject.label} #{phrase}", **help) }
  end
end
