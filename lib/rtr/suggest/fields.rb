# frozen_string_literal: true

module RTR
  module Suggest
    # Finds the `var_type`s that no caller can break: those that every writer keeps, whatever it is given.
    class Fields
      CANDIDATES = { "Integer" => ["Integer n { n > 0 }", "Integer n { n >= 0 }", "Integer"], "Float" => ["Float"],
                     "String" => ["String"], "Symbol" => ["Symbol"], "%bool" => ["%bool"] }.freeze
      private_constant :CANDIDATES

      def initialize(catalogue, recording)
        @catalogue = catalogue
        @recording = recording
      end

      # For the classes of those methods.
      def types(targets, jobs)
        fields = targets.select { |target| target.name == :initialize && Class === target.owner }.flat_map do |target|
          code_of(target).assigned_fields.filter_map { |name| [target, name] if open?(target.owner, name) }
        end
        pool = Pool.new(fields.map { [_1] }, jobs:, singly: true) { |((target, name))| [proved_type(target, name)] }
        fields.filter_map { |field| pool.take(field).then { |type| FieldType.new(*field, type) if String === type } }
      ensure
        pool&.stop
      end

      private

      def code_of(target) = VM::Bytecode.of(target.body)

      # A subclass, a mixin or a writer could set it unseen.
      def open?(klass, name)
        candidates(klass, name).any? && Check::State.of(klass).var_types.none? { |field, _| field == name } &&
          VM::Descendants.of(klass, 1).empty? && !VM::Reflect.defines?(klass, :"#{name[1..]}=") &&
          Uses.definitions(klass).all? { |method| own?(klass, method, name) }
      end

      def own?(klass, method, name)
        code = VM::Bytecode.of(method) or return true
        !code.calls?(%i[instance_variable_set remove_instance_variable]) &&
          (!code.assigned_fields.include?(name) || writers(klass, name).any? { _1.body == method })
      end

      def candidates(klass, name)
        type = @recording&.field_type(VM::Reflect.label(klass), false, name)
        CANDIDATES.fetch(type && PlainType.new(type).to_s, [])
      end

      def writers(klass, name)
        @catalogue.targets.select { _1.owner.equal?(klass) && code_of(_1).assigned_fields.include?(name) }
      end

      def proved_type(constructor, name)
        candidates(constructor.owner, name).find do |type|
          RTR.var_type(constructor.owner, name, type)
          writers(constructor.owner, name).all? { |writer| keeps?(writer, name) }
        end
      end

      # What it writes may depend on nothing but the field, and then the classes of its arguments do not matter.
      def keeps?(writer, name)
        draft = Draft.recorded(writer, @recording)&.with_result(PlainType::ANY)
        return Bench.proof(writer, draft.signature) if draft && Code.new(draft).counts?(name)

        Bench.proof(writer, loosest(writer))&.then { |result| (result.assumptions - result.premises).empty? }
      end

      def loosest(target)
        parameters = target.body.parameters.filter_map do |kind, name|
          Draft::Parameter.new(kind, name&.name, PlainType::ANY) unless %i[block nokey].include?(kind)
        end
        Draft.new(target, parameters, PlainType::ANY).signature
      end
    end
  end
end
