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
      def targets
        @targets ||= modules.flat_map { |mod| [mod, VM::Reflect.singleton(mod)] }
                            .flat_map { |owner| targets_in(owner) }.sort_by { [_1.file, _1.line, _1.label] }
      end

      def answerers(names)
        classes.select { |klass| names.all? { |name| answers?(klass, name) } }.first(MOST_ANSWERERS)
      end

      def method_names(mod)
        own = VM::Reflect.ancestors(mod).reject { VM::Reflect.below?(Class, _1) || VM::Hooks.listener?(_1) }
        own = own.reject { VM::Reflect.core?(_1) || VM::Reflect.below?(Object.singleton_class, _1) }
        own.flat_map { |ancestor| VM::Reflect.own_names(ancestor).sort }.uniq - HOOKS
      end

      private

      def answers?(klass, name) = VM::Reflect.defines?(klass, name) && VM::Reflect.visibility(klass, name) != :private

      def within?(file) = file && @roots.any? { |root| file == root || file.start_with?(File.join(root, "")) }

      def modules
        @modules ||= ObjectSpace.each_object(Module).select { |mod| VM::Reflect.on_module(mod, :name) }
                                .reject { |mod| VM::Reflect.label(mod).start_with?("#") }
      end

      def classes
        @classes ||= (targets.map(&:home) + modules.select { |mod| within?(source_of(mod)) })
                     .uniq(&:__id__).grep(Class).sort_by { |klass| VM::Reflect.label(klass) }
      end

      def source_of(mod)
        VM::Reflect.on_module(Object, :const_source_location, VM::Reflect.label(mod))&.first
      rescue NameError, TypeError
        nil
      end

      def targets_in(owner)
        (VM::Reflect.own_names(owner) - HOOKS).filter_map do |name|
          method = VM::Reflect.own_method(owner, name)
          file, line = method&.source_location
          Target.new(owner, name, file, line) if within?(file) && plain?(owner, name, method)
        end
      end

      # It is no alias and no accessor, and has no annotation.
      def plain?(owner, name, method)
        method.original_name == name && %i[def block].include?(Native.method_kind(method)) &&
          Ledger.along(owner).none? { |ledger| ledger[name] }
      end
    end
  end
end
