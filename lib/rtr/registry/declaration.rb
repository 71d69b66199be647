# frozen_string_literal: true

module RTR
  # One use of the DSL: checks its arguments, and enters it in the right ledger.
  class Declaration
    # `place` is the caller's Thread::Backtrace::Location.
    def initialize(owner, place)
      @owner = owner
      @place = place
      return if Module === owner

      raise AnnotationError.new("only a class or a module can be annotated", file: place.path, line: place.lineno)
    end

    # Without a name, it is for the next method.
    def type(name, signature, options, by_body: false)
      problem = Contract.problem_with(options)
      reject(problem, name) if problem
      attach(name, Contract.new(annotation(:signature, signature, name), options, by_body:))
    end

    def condition(kind, name, block)
      reject("#{kind} needs a block", name) unless block
      attach(name, Condition.new(kind, block))
    end

    def var_type(field, type)
      valid = (Symbol === field || String === field) && field.match?(/\A@[[:alpha:]_][[:word:]]*\z/)
      reject("var_type takes the name of an instance variable, not #{field.inspect}") unless valid
      ledger(@owner).declare_field(field.to_sym, annotation(:type, type))
      nil
    end

    def invariant(text)
      ledger(@owner).declare_invariant(annotation(:invariant, text))
      nil
    end

    def predicate(name)
      owner, defined = ledger(VM::Reflect.home(@owner)).last_defined
      owner, name = defined == name ? [owner, name] : target(name)
      ledger(owner).subject(name).mark_predicate
      name
    end

    def type_alias(name, type)
      valid = (Symbol === name || String === name) && name.match?(/\A%[[:alpha:]_][[:word:]]*\z/)
      reject("the name of an alias looks like %name, not #{name.inspect}") unless valid
      Registry.define_alias(name.to_s, annotation(:type, type))
      nil
    end

    # The block becomes a method of a class that is made for it.
    def property(name, parameters, options, block)
      reject("a property needs a name, parameters and a block") unless block && String === parameters
      require_relative "../property_wording"
      @owner.define_method(:property, &block)
      Registry.keep_property(name.to_s, ledger(@owner))
      ledger(@owner).subject(:property).property_name = name.to_s
      type(:property, "#{parameters} -> #{PropertyWording::RESULT}", { raises: [], **options })
    end

    private

    def attach(name, clause)
      if name.nil?
        ledger(VM::Reflect.home(@owner)).pending << clause
      else
        owner, name = target(name)
        ledger(owner).annotate(name, clause)
      end
      nil
    end

    def target(name)
      reject("a method is named by a Symbol or a String, not #{name.inspect}") unless Symbol === name || String === name
      name.start_with?("self.") ? [VM::Reflect.singleton(@owner), name[5..].to_sym] : [@owner, name.to_sym]
    end

    def ledger(owner)
      Ledger.find(owner) || (VM::Reflect.frozen?(owner) ? reject("it is frozen") : Ledger.open(owner))
    end

    def annotation(kind, text, name = nil)
      reject("an annotation is a String, not #{text.inspect}", name) unless String === text
      Annotation.new(kind, text, @owner, @place)
    end

    def reject(problem, name = nil)
      subject = name ? VM::Reflect.method_label(*target(name)) : VM::Reflect.label(@owner)
      raise AnnotationError.new(problem, subject:, file: @place.path, line: @place.lineno)
    end
  end
end
