# frozen_string_literal: true

module RTR
  module Infer
    # Makes annotations of findings, and keeps only those that the verifier proves, all together.
    class Annotations
      # The signatures that are still to be tried for a method, the most general first.
      Candidate = Struct.new(:target, :finding, :signatures)
      # For each proof. It is well under what `rtr verify` allows, so that what is printed is proved there too.
      SECONDS = 1.0
      private_constant :Candidate, :SECONDS

      def initialize(targets, findings, effort)
        @seconds = SECONDS * effort
        @candidates = targets.zip(findings).filter_map do |target, finding|
          Candidate.new(target, finding, signatures(finding)) if finding.of_kind("success").any?
        end
      end

      # Dropping a signature changes what its callers must show, so this goes on until nothing fails.
      def lines
        until (failed = failures).empty?
          failed.each { |index| @candidates[index].signatures.shift }
          @candidates.reject! { |candidate| candidate.signatures.empty? }
        end
        var_types + @candidates.map { |candidate| type(candidate) }
      end

      private

      def signatures(finding)
        full = PlainType.union(finding.of_kind("success").map { |spec| PlainType.new(spec[:ending][:ty]) })
        given = finding.parameters
        open = given.map { |parameter| parameter[:arbitrary] ? parameter.merge(ty: PlainType::ANY.tree) : parameter }
        plain = full.erased
        forms = [[open, nil, plain], [given, nil, full], [given, nil, plain], [given, finding.requirement, plain]]
        forms.map { |parameters, needed, result| "#{Native.print_parameters(parameters, needed)} -> #{result}" }.uniq
      end

      def type(candidate)
        target = candidate.target
        owner = VM::Reflect.label(target.home)
        Native.print_type_statement(owner, target.singleton?, target.name, candidate.signatures.first)
      end

      def var_types
        @candidates.select { |candidate| Class === candidate.target.owner }.group_by { _1.target.owner }
                   .flat_map { |klass, candidates| var_types_of(klass, candidates.map(&:finding)) }
      end

      def var_types_of(klass, findings)
        takes_anything = findings.flat_map(&:parameters).any? { |parameter| parameter[:arbitrary] }
        findings.flat_map(&:fields).group_by(&:first).filter_map do |name, seen|
          type = with_one_array(PlainType.union(seen.map { |_, tree| PlainType.new(tree) }), takes_anything)
          next if [PlainType::ANY, PlainType::NIL_TYPE, PlainType::BOTTOM].include?(type)
          next unless name.start_with?("@")

          Native.print_var_type_statement(VM::Reflect.label(klass), name, type.tree)
        end
      end

      # The elements are named only if all methods agree on them, and they cannot have come from a mere guess.
      def with_one_array(type, takes_anything)
        arrays, others = type.members.partition { |member| member.name == "Array" }
        return type if arrays.empty?

        filled = arrays.reject { |array| array.arguments == [PlainType::BOTTOM] }
        PlainType.union([filled.one? && !takes_anything ? filled.first : PlainType.named("Array"), *others])
      end

      # Annotating wraps the program's methods, so it is done in a fork.
      def failures
        Pool::Worker.value { unproved } || raise(Error, "the inferred annotations could not be verified")
      end

      def unproved
        var_types.each { |line| loads?(line) }
        loaded = @candidates.map { |candidate| loads?("#{type(candidate)}, timeout: #{@seconds}") }
        subjects = Registry.subjects.to_h { |subject| [subject.label, subject] }
        @candidates.each_index.reject { |index| loaded[index] && proved?(subjects[@candidates[index].target.label]) }
      end

      def loads?(line)
        TOPLEVEL_BINDING.eval(line)
        true
      rescue Error, NameError, FrozenError
        false
      end

      def proved?(subject)
        subject && Batch.verify(subject, effort: :none).proved?
      rescue Error
        false
      end
    end
  end
end
