# frozen_string_literal: true

require_relative "guard/shape"
require_relative "guard/holder"
require_relative "guard/switch"
require_relative "guard/state_tests"
require_relative "guard/argument_tests"
require_relative "guard/exit_tests"
require_relative "guard/call_sites"
require_relative "guard/ticket"
require_relative "guard/inline"
require_relative "guard/call"
require_relative "guard/route"
require_relative "guard/router"
require_relative "guard/gate"

module RTR
  # Stands in for one definition of an annotated method.
  #
  # The method is copied to a hidden name, and a `def` with the same parameters, file and line takes its place.
  # That `def` goes through a Gate. Once the verdict is in, it is replaced by one with the cheap checks written out
  # in front. Every copy that an alias or a mock has kept goes on working, since each falls back to the Gate.
  class Guard
    PREFIX = "__rtr_"
    private_constant :PREFIX

    @count = 0

    class << self
      # The guard for the method that the subject has now, or nil if it has none.
      def for(subject)
        own = VM::Reflect.own_method(subject.owner, subject.name)
        return inheriting(subject, nil) unless own

        known = recognise(subject, own)
        return new(subject, unmirrored(subject, own)) unless known

        known.own? ? known : inheriting(subject, known)
      end

      def behind(method)
        holder = Native.method_nesting(method)&.at(-2) if method.source_location
        holder.guard_of(method) if Holder === holder
      end

      # The program's own method, as an instance of `mod` reaches it.
      def unwrap(method, mod = nil)
        guard = behind(method)
        guard ? unwrap(guard.original(mod), mod) : method
      end

      def hidden_name?(name) = name.start_with?(PREFIX)

      def next_name = :"#{PREFIX}#{@count += 1}"

      private

      # It may be an earlier one, which a mock or an alias has put back.
      def recognise(subject, method)
        return subject.guard if subject.guard&.stands_for?(method)

        behind(method)&.then { |guard| guard if guard.subject.equal?(subject) }
      end

      # `module_function :name` copies the guard itself, whose hidden method the module does not have.
      def unmirrored(subject, method)
        source = behind(method)
        source && !VM::Reflect.below?(subject.owner, source.subject.owner) ? unwrap(method) : method
      end

      def inheriting(subject, placed)
        owner = subject.owner
        method = VM::Reflect.next_method(owner, subject.name, owner) if VM::Reflect.defines?(owner, subject.name)
        latest = placed || (subject.guard unless subject.guard&.installed?)
        return latest if method && latest&.inherits?(method)

        placed&.remove
        method && new(subject, method, own: false)
      end
    end

    attr_reader :subject, :hidden

    def initialize(subject, method, own: true)
      @subject = subject
      @method = method
      @own = own
      @hidden = Guard.next_name
      @installed = @shared = false
    end

    # False when the method is inherited, and the guard only passes the call on.
    def own? = @own

    def installed? = @installed

    # Whether a copy of the class runs it too.
    def shared? = @shared

    def current? = subject.guard.equal?(self)

    def reader? = own? && Native.method_kind(@method) == :reader

    def shape = @shape ||= Shape.of(@method.parameters)

    def gate = @gate ||= Gate.new(self)

    def original(mod = nil)
      own? ? @method : VM::Reflect.next_method(mod || subject.owner, subject.name, subject.owner) || @method
    end

    # An old definition that an alias has kept stays under the annotations that it had.
    def terms = current? ? subject.terms : @last_terms || subject.terms

    def remember(terms) = @last_terms = terms

    # Whether it must run under its own name, as it must if it calls `__callee__`.
    def minds_its_name?
      @minds_its_name = own? && VM::Bytecode.of(@method)&.calls?([:__callee__]) == true if @minds_its_name.nil?
      @minds_its_name
    end

    def stands_for?(method) = own? && !installed? && @method == method

    def inherits?(method)
      !own? && @method.parameters == method.parameters && @method.source_location == method.source_location
    end

    def in_place?
      method = VM::Reflect.own_method(subject.owner, subject.name)
      !method.nil? && (stands_for?(method) || Guard.behind(method).equal?(self))
    end

    def copied_to?(singleton)
      copy = VM::Reflect.own_method(singleton, subject.name) unless Class === subject.owner
      return false unless copy && own? && !VM::Reflect.same?(singleton, subject.owner)
      return Guard.behind(copy).equal?(self) if Guard.behind(copy)

      copy.source_location == @method.source_location && VM::Bytecode.of(copy).equal?(VM::Bytecode.of(@method))
    end

    # A batch needs guards even when they check nothing, to confirm that a callee was misused.
    def wanted?
      return false if ruby_own?

      configuration = RTR.configuration
      return true if subject.terms.checks != :none || configuration.deferred? || subject.predicate?

      !subject.terms.declaring_pres.empty? || (configuration.verifying? && subject.verification.unsettled?)
    end

    def place
      return if installed? || frozen_owner? || !wanted?

      visibility = VM::Reflect.own_visibility(subject.owner, subject.name)
      VM::Hooks.quietly do
        hide(visibility) unless @hidden_away
        define(subject.ledger.holder, shape.through_gate(hidden), visibility)
      end
      @installed = true
    end

    # Leaves the class as it would be without us.
    def remove
      return if frozen_owner? || !installed? || !in_place?

      @installed = false
      VM::Hooks.quietly { own? ? restore : change(:remove_method, subject.name) }
    end

    # Puts another `def` in place, unless the program has put its own there.
    def replace(holder, body)
      return if frozen_owner? || !in_place?

      VM::Hooks.quietly { define(holder, body, VM::Reflect.own_visibility(subject.owner, subject.name)) }
    end

    # Gives the method one more hidden name, if its class can take one.
    def copy_as(name)
      return false if frozen_owner?

      VM::Hooks.quietly { copy(@method, name) }
      true
    end

    # Sends calls through the Gate again.
    def close = @gate&.close

    def share
      @shared = true
      close
    end

    private

    # The guards are made of these methods, and could not run if they had guards themselves.
    def ruby_own?
      return false unless subject.ledger.core?

      path = @method.source_location&.first
      path ? World::Definitions.ruby_own?(path) : Native.method_kind(@method) != :extension
    end

    def frozen_owner? = VM::Reflect.frozen?(subject.owner)

    def change(name, ...) = VM::Reflect.on_module(subject.owner, name, ...)

    def hide(visibility)
      unless own?
        write(subject.ledger.holder, "...", "super", visibility)
        forwarder = VM::Reflect.own_method(subject.owner, subject.name)
      end
      copy(forwarder || @method, hidden)
      @hidden_away = true
    end

    def copy(method, name) = VM::Reflect.define(subject.owner, name, method, :private)

    def define(holder, body, visibility)
      holder.keep(self) do
        write(holder, shape.header, body, visibility)
        change(:ruby2_keywords, subject.name) if shape.delegates?
        VM::Reflect.own_method(subject.owner, subject.name)
      end
    end

    def write(holder, header, body, visibility)
      VM::Reflect.permit_redefinition(subject.owner, subject.name)
      place = @method.source_location || [__FILE__, __LINE__]
      holder.define(subject.owner, subject.name, "(#{header}); #{body}", visibility, place)
    end

    def restore
      visibility = VM::Reflect.own_visibility(subject.owner, subject.name)
      VM::Reflect.permit_redefinition(subject.owner, subject.name)
      VM::Reflect.define(subject.owner, subject.name, @method, visibility)
    end
  end
end
