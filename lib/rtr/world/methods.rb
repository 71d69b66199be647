# frozen_string_literal: true

module RTR
  class World
    # Answers about dispatch. They see through guards and hooks, to the program's own methods.
    class Methods
      REFLECTIVE_WRITES = %i[instance_variable_set remove_instance_variable].freeze
      private_constant :REFLECTIVE_WRITES

      def self.same_code?(one, other)
        VM::Reflect.same?(Native.method_origin(one), Native.method_origin(other)) &&
          one.original_name == other.original_name && Native.method_kind(one) == Native.method_kind(other) &&
          VM::Bytecode.of(one).equal?(VM::Bytecode.of(other))
      end

      def self.contract_options(options)
        { modular: options.fetch(:modular, false), pure: options.fetch(:pure, false),
          pure_blocks: options[:blocks] == :pure, real_floats: options[:floats] == :real,
          int_bits: options[:int_bits], bound: options[:bound], timeout: nil,
          has_own_timeout: options.key?(:timeout) }
      end

      def initialize(world)
        @world = world
      end

      def find(mod, name, after)
        @world.classes.watch(mod)
        @world.log.depend(:method, name)
        VM::Hooks.watch_instances(mod)
        method = reached(mod, name, after)
        return ghost(mod, name) || declared(mod, name, after) unless method

        describe(mod, method, terms_for(mod, method), after ? :public : VM::Reflect.visibility(mod, name))
      end

      def of_subject(subject)
        terms = subject.terms
        entry(subject.owner, Typed.body_of(subject), VM::Reflect.own_visibility(subject.owner, subject.name))
          .merge(clauses(terms, terms.verified_contracts, own: true))
      end

      def writers(mod, field)
        ancestors = watch_bodies(mod)
        return if ancestors.any? { |ancestor| extension?(ancestor) }

        methods = ancestors.flat_map { |ancestor| own_methods(ancestor) }
        describe_all(mod, methods.select { |method| writes?(Guard.unwrap(method), field) })
      end

      def names_like(mod, prefix, suffix)
        names = watch_bodies(mod).flat_map { |ancestor| VM::Reflect.own_names(ancestor) }.uniq
        names.select { |name| name.start_with?(prefix) && name.end_with?(suffix) && !Guard.hidden_name?(name) }.sort
      end

      def users(mod, field)
        methods = watch_bodies(mod).flat_map { |ancestor| own_methods(ancestor) }
        direct, others = methods.partition { |method| names?(Guard.unwrap(method), field) }
        names = direct.map(&:name)
        describe_all(mod, direct + others.select { |method| VM::Bytecode.of(Guard.unwrap(method))&.calls?(names) })
      end

      private

      def watch_bodies(mod)
        @world.classes.watch(mod)
        @world.classes.ancestors(mod).each { |ancestor| @world.log.depend(:body, @world.id(ancestor)) }
      end

      def describe_all(mod, methods)
        methods.map do |method|
          describe(mod, method, terms_for(mod, method), VM::Reflect.own_visibility(method.owner, method.name))
        end
      end

      def reached(mod, name, after)
        method = after ? VM::Reflect.next_method(mod, name, after) : VM::Reflect.find_method(mod, name)
        method && VM::Hooks.listener?(method.owner) && !after ? reached(mod, name, method.owner) : method
      end

      def describe(mod, method, terms, visibility)
        answer = entry(mod, method, visibility)
        return answer unless terms
        return answer.merge(predicate: true) if terms.predicate?

        answer.merge(clauses(terms, terms.binding_contracts, readable: answer[:definition][:kind] != :opaque))
      rescue VM::Sources::Unreadable => e
        answer.merge(definition: Definitions.opaque("has a pre or post that #{e.message}"))
      end

      def entry(mod, method, visibility)
        original = VM::Patches.behind(Guard.unwrap(method, mod))
        { name: original.original_name, owner: @world.id(Native.method_origin(original) || original.owner), visibility:,
          definition: Definitions.of(original, mod, @world), library: Libraries.of(original),
          contracts: [], pres: [], posts: [], **Inert.describe(method, @world.classes.ancestors(mod)) }
      end

      # With no guard in place, as under `checks = :none`, the annotations are found by name.
      def terms_for(mod, method)
        guard = Guard.behind(method)
        return guard.terms if guard

        Ledger.along(mod).filter_map { |ledger| ledger[method.name] }.find do |subject|
          subject.guard && !subject.guard.installed? && Methods.same_code?(subject.guard.original, method)
        end&.terms
      end

      def ghost(mod, name) = Model::Ghosts.describe(mod, name, @world)&.tap { @world.log.unenforced! }

      def declared(mod, name, after)
        subject = Obligations.declarations(mod, name).first unless Class === mod || after
        return unless subject

        { name:, owner: @world.id(subject.owner), visibility: :public, definition: { kind: :declared }, inert: false,
          **clauses(subject.terms, subject.terms.contracts) }
      end

      # A callee is proved for any record, since its caller may have just made one.
      def clauses(terms, contracts, readable: false, own: false)
        { contracts: contracts.map { contract(_1, terms, readable).merge(valid_records: own && _1.valid_records?) },
          pres: terms.pres.map { |pre| Code.of_block(pre.block, @world) },
          posts: terms.posts.map { |post| Code.of_block(post.block, @world) } }
      end

      def contract(contract, terms, readable)
        { signature: @world.annotation(contract.annotation), required_by: required_by(contract, terms),
          trusted: contract.trusted? && !(readable && contract.by_body?),
          modifies: contract.modifies&.to_a, raises: contract.raises&.map { |error| @world.id(error) },
          **Methods.contract_options(contract.options), timeout: terms.seconds.to_f }
      end

      def required_by(contract, terms)
        declaration = Obligations.declarations(terms.owner, terms.name).find { _1.clauses.include?(contract) }
        @world.id(declaration.owner) if declaration && Class === terms.owner
      end

      def own_methods(mod)
        names = VM::Reflect.own_names(mod).reject { |name| Guard.hidden_name?(name) }.sort
        names.filter_map { |name| VM::Reflect.own_method(mod, name) }.select(&:source_location)
      end

      # C can assign any variable. What extensions add to every object, such as `to_json`, is taken not to.
      def extension?(mod)
        !VM::Reflect.below?(Object, mod) && !VM::Reflect.core?(mod) &&
          VM::Reflect.own_names(mod).any? { |name| Native.method_kind(VM::Reflect.own_method(mod, name)) == :extension }
      end

      def names?(method, field)
        return field == :"@#{method.original_name}" if Native.method_kind(method) == :reader

        VM::Bytecode.of(method)&.fields&.include?(field)
      end

      def writes?(method, field)
        return field == :"@#{method.original_name.name.chop}" if Native.method_kind(method) == :writer

        bytecode = VM::Bytecode.of(method)
        bytecode && (bytecode.assigned_fields.include?(field) || bytecode.calls?(REFLECTIVE_WRITES))
      end
    end
  end
end
