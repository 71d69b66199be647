# frozen_string_literal: true

module RTR
  class Search
    # Draws objects on which a call reaches the subject. For `initialize` that is the class.
    class Receivers
      def initialize(subject, generator)
        @subject = subject
        @owner = subject.owner
        @generator = generator
        @reach = generator.reach
      end

      def draw = Model.surrounded(@generator, (@only ||= only) || @generator.drawn { one_of_many })

      private

      # Most receivers have no choice in them, and drawing costs more than a small method's run.
      def only
        return constant(VM::Reflect.home(@owner)) if VM::Reflect.singleton?(@owner)
        return Opaque.new("") { @owner.new } if @subject.property_name

        @stateless = stateless? if @stateless.nil?
        Opaque.new("#{Replay::Literal.mod(@owner)}.new") { @owner.new } if @stateless
      end

      def stateless?
        Class === @owner && classes == [@owner] && Replay::Literal.untouched?(@owner, BasicObject) &&
          Native.plain?(@owner) && Check::State.of(@owner).empty? &&
          !@subject.terms.initializer? && Evidence.of(@owner).fields.empty?
      end

      def one_of_many
        return constant(@generator.dice.prefer(classes)) if @subject.terms.initializer?

        Model.host_for(@owner)&.then { |ruby| return fieldless? ? Opaque.compiled(ruby) : Runner.abandon }
        return built_in if VM::Reflect.core?(@owner) && !@owner.equal?(Object)

        Class === @owner || classes.any? ? @generator.objects.make(@owner, [], among: classes) : extender
      end

      def constant(mod)
        Runner.abandon unless Module === mod && Uses.nameable?(mod)
        Opaque.new(Replay::Literal.mod(mod)) { mod }
      end

      def built_in = @generator.draw(Generator.type(VM::Reflect.label(@owner)), Check::Frame.new(nil))

      # Those that do not override it.
      def classes
        @classes ||= @generator.objects.classes(@owner).select { |klass| klass.equal?(@owner) || reaches?(klass) }
      end

      # With no class that includes the module, a bare object will do if the method asks nothing more of it.
      def extender
        extenders = @extenders ||= extenders_of_owner
        return constant(@generator.dice.prefer(extenders)) if extenders.any?

        Runner.abandon unless Uses.nameable?(@owner) && Check::State.of(@owner).empty? && self_contained?
        Opaque.new(Replay::Literal.blank(@owner)) { Object.new.extend(@owner) }
      end

      def extenders_of_owner
        modules = VM::Descendants.of(@owner).select { VM::Reflect.singleton?(_1) }.map { VM::Reflect.home(_1) }
        modules.select { |mod| Module === mod && Uses.nameable?(mod) && reaches?(VM::Reflect.singleton(mod)) }
               .sort_by { |mod| VM::Reflect.label(mod) }
      end

      def reaches?(klass) = VM::Reflect.find_method(klass, @subject.name)&.owner.equal?(@owner)

      # The fields that other objects' methods read are those objects' own.
      def fieldless?
        own = Evidence.of(@owner).definitions.map { |method| RubyVM::InstructionSequence.of(method) }
        listings = @reach.sequences.zip(@reach.listings).select { |code, _| own.include?(code) }
        listings.all? { |_, listing| (listing.fields - listing.assigned_fields).empty? }
      end

      def self_contained?
        @reach.listings.all? do |listing|
          listing.fields.empty? &&
            listing.own_calls.all? { |name| name && [@owner, Object].any? { VM::Reflect.defines?(_1, name) } }
        end
      end
    end
  end
end
