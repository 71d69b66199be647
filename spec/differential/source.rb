# frozen_string_literal: true

require_relative "../fuzz/inputs"
require_relative "program"

module Differential
  # The text of a program, with or without its annotations.
  class Source
    TYPES = Fuzz::Inputs::TYPES
    FIELDS = { "@value": "Integer", "@link": "Box or nil", "@items": "Array<Integer>" }.freeze
    OPTIONS = { modular: "modular: true", trusted: "verify: false" }.freeze
    # A name on a line of its own stands for the rest of that class.
    TEMPLATE = <<~RUBY
      class Box
        extend RTR::Annotate
        include Differential::Runtime
        attr_accessor :value, :link, :items
        def initialize(value) = (@value, @link, @items = value, nil, [1])
        def bump(step) = @value += step
      Box
      end

      class Crate < Box
        def bump(step) = super(2 * step)
      Crate
      end
    RUBY

    # Ruby 3.1 cannot compile some correct programs that have a `case ... in` after a `return`.
    Miscompiled = Class.new(StandardError)

    # Evaluates the text in a module of its own, and gives that.
    def self.load(text)
      @count = (@count || 0) + 1
      Differential.const_set("Program#{@count}", Module.new).tap { _1.module_eval(text, "program_#{@count}.rb", 1) }
    rescue SyntaxError => e
      raise e.message.include?("argument stack underflow") ? Miscompiled : e
    end

    def initialize(program) = @program = program

    def plain = render(@program.routines.group_by { owner(_1) }.transform_values { _1.map(&:definition) })

    # `claim` completes the subject's contract.
    def annotated(claim)
      members = %w[Box Crate].to_h { |name| [name, declarations(name)] }
      @program.routines.each { |routine| members[owner(routine)] << "\n#{method_text(routine, claim)}" }
      render(members)
    end

    private

    def owner(routine) = routine.role == :override ? "Crate" : "Box"

    def render(members)
      members["Box"] += @program.constants.map { |name, value| "#{name} = #{value}" }
      TEMPLATE.gsub(/^(Box|Crate)\n/) do |name|
        members.fetch(name.chomp, []).map { |text| "#{text}\n" }.join.gsub(/^(?=.)/, "  ")
      end
    end

    def values(holder, kind) = @program.clauses_of(holder, kind).map(&:value)

    def declarations(holder)
      fields = FIELDS.select { |field, _| holder == "Box" || values(holder, field).any? }
      types = fields.to_h { |field, type| [field, refined(type, "v", values(holder, field)).delete_suffix(" v")] }
      types.map { |field, type| "var_type :#{field}, #{quote(type)}" } +
        values(holder, :invariant).map { |text| "invariant #{quote(text)}" }
    end

    def method_text(routine, claim)
      return "Differential::Runtime.opaque self, #{quote(routine.definition)}" if routine.role == :opaque
      return "#{subject_type(routine, claim)}\n#{rescuing(routine, claim.rescued)}" if routine.role == :subject

      routine.annotated? ? "#{callee_type(routine)}\n#{routine.definition}" : routine.definition
    end

    def callee_type(routine)
      pres, posts, frames, errors = %i[pre post frame raises].map { |kind| values(routine.name, kind) }
      type(signature(routine, pres, "Integer", refined(TYPES[routine.result], "r", posts)),
           [OPTIONS[routine.role], frame(frames.first), raises(errors.first)])
    end

    def subject_type(routine, claim)
      result = refined("%any", "r", claim.denied ? ["!(#{claim.denied.join(" && ")})"] : [])
      type(signature(routine, claim.pins, refined("Integer", "r", values("block", :post)), result),
           [frame(claim.frame), raises(claim.raises), ("blocks: :pure" if values("block", :frame).any?)])
    end

    def rescuing(routine, error) = routine.definition.sub(/end\z/) { error ? "rescue #{error}\n  :rescued\nend" : _1 }

    def type(signature, options) = "type #{[quote(signature), *options.compact].join(", ")}"

    def signature(routine, pres, yielded, result)
      *others, last = routine.parameters
      parameters = [*others.map { |it| "#{TYPES[it.kind]} #{it.name}" }, refined(TYPES[last.kind], last.name, pres)]
      "(#{parameters.join(", ")}) #{"{ (Integer x) -> #{yielded} } " if routine.yields}-> #{result}"
    end

    def refined(type, binder, conditions)
      whole = conditions.map { |text| text.include?("||") ? "(#{text})" : text }.join(" && ")
      whole.empty? ? "#{type} #{binder}" : "#{type} #{binder} { #{whole} }"
    end

    def frame(fields)
      return unless fields

      fields.empty? ? "pure: true" : "modifies: { #{fields.map { |binder, names| "#{binder}: #{names}" }.join(", ")} }"
    end

    def raises(classes) = classes && "raises: [#{classes.join(", ")}]"

    def quote(text) = "'#{text.gsub(/['\\]/) { "\\#{_1}" }}'"
  end
end
