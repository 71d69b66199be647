# frozen_string_literal: true

module RTR
  module VM
    # Reflection through Ruby's own methods, since a program may override any of them and a BasicObject has none.
    module Reflect
      MODULE = %i[
        name to_s singleton_class? instance_method instance_methods private_instance_methods
        method_defined? private_method_defined? protected_method_defined? public_method_defined?
        define_method alias_method remove_method public private protected prepend_features
        class_exec ruby2_keywords extend_object remove_const
        const_defined? const_source_location autoload? class_variables class_variable_get
      ].to_h { |name| [name, Module.instance_method(name)] }.freeze
      OBJECT = %i[
        class singleton_class instance_variables instance_variable_defined? instance_variable_set
        instance_exec __send__ respond_to?
      ].to_h { |name| [name, Object.instance_method(name)] }.freeze
      private_constant :MODULE, :OBJECT

      class << self
        def on_module(mod, name, ...) = MODULE[name].bind_call(mod, ...)

        def on_object(object, name, ...) = OBJECT[name].bind_call(object, ...)

        def instance?(value, mod) = Native.instance?(value, mod)

        def same?(one, other) = Native.same?(one, other)

        def class_of(object) = OBJECT[:class].bind_call(object)

        def run_as(object, values, block) = OBJECT[:instance_exec].bind_call(object, *values, &block)

        def below?(mod, ancestor) = Native.below?(mod, ancestor)

        def ancestors(mod) = Native.ancestors_of(mod)

        def prepended(mod) = ancestors(mod).take_while { |ancestor| !same?(ancestor, mod) }
        def singleton(object) = OBJECT[:singleton_class].bind_call(object)

        def singleton?(mod) = MODULE[:singleton_class?].bind_call(mod)

        def frozen?(object) = Native.frozen_object?(object)

        def attached(singleton)
          singleton.respond_to?(:attached_object) ? singleton.attached_object : Native.slot(singleton, :__attached__)
        end

        # The module whose singleton class this is, or else the module itself.
        def home(mod)
          object = attached(mod) if singleton?(mod)
          Module === object ? object : mod
        end

        # Ruby's own classes, which no file defines.
        def core?(mod)
          name = on_module(mod, :name)
          name&.match?(/\A[A-Z]\w*\z/) && on_module(Object, :const_source_location, name) == []
        end

        def label(mod)
          return on_module(mod, :name) || on_module(mod, :to_s) unless singleton?(mod)

          object = attached(mod)
          "#<Class:#{Module === object ? label(object) : "#<#{label(class_of(object))}>"}>"
        end

        def method_label(mod, name)
          home = home(mod)
          "#{label(home)}#{same?(home, mod) ? "#" : "."}#{name}"
        end

        def defines?(mod, name, inherit: true)
          MODULE[:method_defined?].bind_call(mod, name, inherit) ||
            MODULE[:private_method_defined?].bind_call(mod, name, inherit)
        end

        # What an instance runs for the name.
        def find_method(mod, name) = (MODULE[:instance_method].bind_call(mod, name) if defines?(mod, name))

        # The module's own method, even below a prepended one.
        def own_method(mod, name)
          method = find_method(mod, name)
          return method if method.nil? || same?(method.owner, mod)

          in_front = prepended(mod)
          method = method.super_method while method && in_front.any? { |ancestor| same?(ancestor, method.owner) }
          method if method && same?(method.owner, mod)
        end

        # What `super` runs for an instance of `mod`, when it is written in `after`.
        def next_method(mod, name, after)
          ancestors(mod).drop_while { |ancestor| !same?(ancestor, after) }.drop(1).each do |ancestor|
            return find_method(ancestor, name) if Class === ancestor && same?(ancestors(ancestor).first, ancestor)

            method = own_method(ancestor, name)
            return method if method
          end
          nil
        end

        def own_names(mod) = on_module(mod, :instance_methods, false) + on_module(mod, :private_instance_methods, false)

        def visibility(mod, name)
          return :private if on_module(mod, :private_method_defined?, name)

          on_module(mod, :protected_method_defined?, name) ? :protected : :public
        end

        # A prepended module's method hides the visibility of the module's own from the quick tests.
        def own_visibility(mod, name)
          return visibility(mod, name) if defines?(mod, name, inherit: false) || !own_method(mod, name)
          return :private if on_module(mod, :private_instance_methods, false).include?(name)

          mod.protected_instance_methods(false).include?(name) ? :protected : :public
        end

        def define(mod, name, method, visibility)
          on_module(mod, :define_method, name, method)
          on_module(mod, visibility, name)
        end

        # Ruby does not warn when a method that has an alias is redefined, even if the alias is itself. Below a
        # prepended module an alias would be of the wrong method, so there the method is removed instead.
        def permit_redefinition(mod, name)
          return unless $VERBOSE && own_method(mod, name)

          is_reached = same?(find_method(mod, name).owner, mod)
          is_reached ? on_module(mod, :alias_method, name, name) : on_module(mod, :remove_method, name)
        end

        def fields(object) = on_object(object, :instance_variables).to_h { |name| [name, Native.slot(object, name)] }

        def field?(object, name) = OBJECT[:instance_variable_defined?].bind_call(object, name)
      end
    end
  end
end
