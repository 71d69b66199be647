# frozen_string_literal: true

module RTR
  module Check
    # Makes checks of one parsed annotation, and rejects it if it names something that does not exist.
    #
    # `visible` is always the list of the binders that a refinement at that point can see.
    class Compiler
      # All that it has made, of these kinds.
      attr_reader :aliases, :names, :refinements

      def initialize(annotation, subject)
        @annotation = annotation
        @subject = subject
        @aliases = []
        @names = []
        @refinements = []
      end

      def signature(tree, visible = [])
        parameters = tree[:parameters].map do |parameter|
          type = type(parameter[:ty], visible)
          visible += type.binders
          Signature::Parameter.new(parameter[:kind].to_sym, parameter[:keyword]&.to_sym, type, type.binders)
        end
        block = tree[:block]&.then { Signature::Block.new(signature(_1[:signature], visible), _1[:optional]) }
        Signature.new(parameters, block, type(tree[:result], visible), @annotation)
      end

      def type(tree, visible = []) = form(tree[:form], visible).tap { |type| type.text = tree[:text] }

      def invariant(tree) = refinement(tree, [], [])

      # An alias may lead back to the annotation in hand, so this is a second step.
      def follow_aliases
        @aliases.each { |type| reject("the alias #{type.name} is defined as itself") if circular?(type, []) }
      end

      private

      def form(form, visible)
        case form[:kind]
        when "named" then named(form, visible)
        when "alias" then type_alias(form[:name])
        when "bound" then bound(form, visible)
        when "union" then Union.new(types(form[:members], visible))
        when "tuple" then Tuple.new(types(form[:items], visible))
        when "record" then record(form[:fields], visible)
        when "duck" then duck(form[:methods], visible)
        when "proc" then ProcType.new(signature(form[:signature], visible))
        else simple(form)
        end
      end

      def simple(form)
        case form[:kind]
        when "nil" then Literals.new(nil)
        when "bool" then Literals.new(true, false)
        when "truth" then Literals.new(form[:value])
        when "symbol" then Literals.new(form[:name].to_sym)
        when "integer" then Literals.new(Integer(form[:digits], 10))
        when "self_type" then Receiver.new
        else TopOrBottom.new({ "any" => true, "bottom" => false }.fetch(form[:kind]))
        end
      end

      def types(trees, visible) = trees.map { |tree| type(tree, visible) }

      def record(fields, visible) = Record.new(fields.to_h { |key, field| [key.to_sym, type(field, visible)] })

      # The signatures are not checked at run time, but their names must still mean something.
      def duck(methods, visible) = Duck.new(methods.to_h { |name, tree| [name.to_sym, signature(tree, visible)] })

      def named(form, visible)
        path = "#{"::" if form[:absolute]}#{form[:path].join("::")}"
        type = Named.new(path, types(form[:arguments], visible), @annotation)
        @names << type
        arity = type.arity
        return type if arity.nil? || [0, arity].include?(type.parts.size)

        reject("#{path} takes #{arity} type argument#{"s" if arity > 1}, not #{type.parts.size}")
      rescue NameError, TypeError => e
        reject("unknown type #{path} (#{e.message[/.*/]})#{TypeHints.for(path)}")
      end

      def type_alias(name)
        reject("unknown type #{name}#{TypeHints.for(name)}") unless Registry.aliases.key?(name)
        Alias.new(name).tap { |type| @aliases << type }
      end

      def bound(form, visible)
        base = type(form[:base], visible)
        binder = form[:binder]&.to_sym
        Bound.new(base, binder, form[:refinement] && refinement(form[:refinement], visible, [*binder, *base.binders]))
      end

      def refinement(tree, outer, own)
        Refinement.new(tree, outer, own, @annotation, @subject).tap { |refinement| @refinements << refinement }
      rescue SyntaxError => e
        reject("Ruby #{RUBY_VERSION} cannot run the refinement: #{e.message[/.*/]}")
      end

      def circular?(type, seen)
        return type.alternatives.any? { |member| circular?(member, seen) } unless Alias === type

        seen.include?(type.name) || circular?(type.target, [*seen, type.name])
      end

      def reject(problem) = @annotation.reject(problem, @subject)
    end
  end
end
