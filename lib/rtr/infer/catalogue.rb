# frozen_string_literal: true

module RTR
  module Infer
    # The modules and unannotated methods that some files and directories define.
    class Catalogue
      # Ruby calls these itself, with arguments and at moments that a direct call cannot stand for.
      HOOKS = %i[
        inherited included extended prepended append_features prepend_features extend_object const_missing
        method_added singleton_method_added method_missing respond_to_missing? initialize_copy initialize_dup
        initialize_clone
      ].freeze
      MOST_ANSWERERS = 16
      private_constant :HOOKS, :MOST_ANSWERERS

      def initialize(roots)
        @roots = roots.flat_map { |root| [root, File.realpath(root)] }.uniq
      end

      # In the order of the source.
      def targets = @targets ||= definitions.reject { |target| Ledger.along(target.owner).any? { _1[target.name] } }

      # The annotated methods too.
      def definitions
        @definitions ||= modules.flat_map { |mod| [mod, VM::Reflect.singleton(mod)] }
                                .flat_map { |owner| targets_in(owner) }.sort_by { [_1.file, _1.line, _1.label] }
      end

      # Works out now what each forked process would need to.
      def prepare = hosts

      def answerers(names)
        classes.select { |klass| names.all? { |name| answers?(klass, name) } }.first(MOST_ANSWERERS)
      end

      def any_defines?(name) = hosts.any? { |host| VM::Reflect.defines?(host, name) }

      # A mixin's method is studied on one of the program's classes that runs it, if there is one.
      def host_of(target)
        return target.owner if Class === target.owner || target.name == :initialize

        hosts.find do |host|
          VM::Reflect.below?(host, target.owner) &&
            VM::Reflect.same?(VM::Reflect.find_method(host, target.name)&.owner, target.owner)
        end || target.owner
      end

      def method_names(mod)
        own = VM::Reflect.ancestors(mod).reject { VM::Reflect.below?(Class, _1) || VM::Hooks.listener?(_1) }
        own = own.reject { VM::Reflect.core?(_1) || VM::Reflect.below?(Object.singleton_class, _1) }
        own.flat_map { |ancestor| VM::Reflect.own_names(ancestor).sort }.uniq - HOOKS
      end

      private

      def answers?(klass, name) = VM::Reflect.defines?(klass, name) && VM::Reflect.visibility(klass, name) != :private

      def within?(file)
        (@within ||= {}).fetch(file) do
          @within[file] = file && @roots.any? { |root| file == root || file.start_with?(File.join(root, "")) }
        end
      end

      def modules
        @modules ||= ObjectSpace.each_object(Module).select { |mod| VM::Reflect.on_module(mod, :name) }
                                .reject { |mod| VM::Reflect.label(mod).start_with?("#") }
      end

      # The program's modules, with those that its own are named after: a directory often holds the parts of one class.
      def own_modules
        @own_modules ||= begin
          labels = targets.map { VM::Reflect.label(_1.home) }.uniq
          modules.select { |mod| encloses?(VM::Reflect.label(mod), labels) || within?(source_of(mod)) }
                 .sort_by { |mod| VM::Reflect.label(mod) }
        end
      end

      def encloses?(outer, labels) = labels.any? { |label| label == outer || label.start_with?("#{outer}::") }

      def classes = @classes ||= own_modules.grep(Class)

      def hosts = @hosts ||= classes + own_modules.map { |mod| VM::Reflect.singleton(mod) }

      def source_of(mod)
        VM::Reflect.on_module(Object, :const_source_location, VM::Reflect.label(mod))&.first
      rescue NameError, TypeError
        nil
      end

      def targets_in(owner)
        (VM::Reflect.own_names(owner) - HOOKS).filter_map do |name|
          next if Guard.hidden_name?(name)

          method = VM::Reflect.own_method(owner, name)&.then { |found| Guard.unwrap(found) }
          file, line = method&.source_location
          Target.new(owner, name, file, line) if within?(file) && plain?(owner, name, method)
        end
      end

      # It is no alias and no accessor.
      def plain?(owner, name, method)
        method.original_name == name && %i[def block].include?(Native.method_kind(method)) &&
          !module_function?(owner, name, method)
      end

      # The module's own copy stands for both.
      def module_function?(owner, name, method)
        return false if Class === owner

        VM::Reflect.own_method(VM::Reflect.singleton(owner), name)&.source_location == method.source_location
      end
    end
  end
end
