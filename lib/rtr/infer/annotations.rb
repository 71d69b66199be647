# frozen_string_literal: true

module RTR
  module Infer
    # Makes annotations of findings, and keeps only those that the verifier proves, all together.
    class Annotations
      # The signatures that are still to be tried for a method, the most general first.
      Candidate = Struct.new(:target, :finding, :signatures)
      NAMEABLE = /\A[a-z_]\w*\z/
      # For each proof. It is well under what `rtr verify` allows, so that what is printed is proved there too.
      SECONDS = 1.0
      private_constant :Candidate, :NAMEABLE, :SECONDS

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
        full = result(finding)
        plain = full.gsub(/<[^>]*>/, "").split(" or ").uniq.join(" or ")
        forms = [[true, nil, plain], [false, nil, full], [false, nil, plain], [false, finding.requirement, plain]]
        forms.map { |open, requirement, result| "(#{parameters(finding, open, requirement)}) -> #{result}" }.uniq
      end

      def result(finding)
        types = finding.of_kind("success").map { |spec| spec[:ending][:ty] }.uniq
        types.include?("%any") ? "%any" : types.join(" or ")
      end

      # The last parameter's refinement sees all the others.
      def parameters(finding, open, requirement)
        written = finding.parameters.map do |parameter|
          type = open && parameter[:arbitrary] ? "%any" : parameter[:ty]
          "#{parameter[:prefix]}#{type}#{" #{parameter[:name]}" if parameter[:name].match?(NAMEABLE)}"
        end
        "#{written.join(", ")}#{" { #{requirement} }" if requirement && !written.empty?}"
      end

      def type(candidate, options = nil)
        target = candidate.target
        name = target.singleton? ? quote("self.#{target.name}") : target.name.inspect
        "RTR.type #{VM::Reflect.label(target.home)}, #{name}, #{quote(candidate.signatures.first)}#{options}"
      end

      def var_types
        @candidates.select { |candidate| Class === candidate.target.owner }.group_by { _1.target.owner }
                   .flat_map { |klass, candidates| var_types_of(klass, candidates.map(&:finding)) }
      end

      def var_types_of(klass, findings)
        takes_anything = findings.flat_map(&:parameters).any? { |parameter| parameter[:arbitrary] }
        findings.flat_map(&:fields).group_by(&:first).filter_map do |name, seen|
          types = with_one_array(seen.flat_map { |_, type| type.split(" or ") }.uniq, takes_anything)
          next if types.include?("%any") || types == ["nil"] || !name.start_with?("@")

          "RTR.var_type #{VM::Reflect.label(klass)}, :#{name}, #{quote(types.join(" or "))}"
        end
      end

      # The elements are named only if all methods agree on them, and they cannot have come from a mere guess.
      def with_one_array(types, takes_anything)
        arrays, others = types.partition { |type| type.match?(/\AArray\b/) }
        return others if arrays.empty?

        filled = arrays - ["Array<%bot>"]
        [filled.one? && !takes_anything ? filled.first : "Array", *others]
      end

      def quote(text) = "'#{text.gsub(/[\\']/) { |special| "\\#{special}" }}'"

      # Annotating wraps the program's methods, so it is done in a fork.
      def failures
        Pool::Worker.value { unproved } || raise(Error, "the inferred annotations could not be verified")
      end

      def unproved
        var_types.each { |line| loads?(line) }
        loaded = @candidates.map { |candidate| loads?(type(candidate, ", timeout: #{@seconds}")) }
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
