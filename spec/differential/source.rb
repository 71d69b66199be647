# frozen_string_literal: true

require_relative "../fuzz/inputs"
require_relative "program"

module Differential
  # The text of a program, with or without its annotations.
  class Source
    TYPES = Fuzz::Inputs::TYPES
    OPTIONS = { modular: "modular: true", trusted: "verify: false" }.freeze
    # The type of a tier's field, and its value, by how it holds the next.
    TIERS = { field: %w[%s inner], maybe: ["%s or nil", "inner"], array: %w[Array<%s> [inner]],
              table: ["Hash<Symbol, %s>", "{ a: inner }"] }.freeze

    # Ruby 3.1 cannot compile some correct programs that have a `case ... in` after a `return`.
    Miscompiled = Class.new(StandardError)

    # Runs the text in a module of its own, and gives that. As a file, it need not be compiled again to be recognised.
    def self.load(text)
      name = "Program#{@count = (@count || 0) + 1}"
      path = "/#{name}.rb"
      RubyVM::InstructionSequence.compile("module Differential::#{name}\n#{text}self end", path, path).eval
    rescue SyntaxError => e
      raise e.message.include?("argument stack underflow") ? Miscompiled : e
    end

    def initialize(program) = @program = program

    def plain = render(@program.routines.group_by { owner(_1) }.transform_values { _1.map(&:definition) })

    # `claim` completes the subject's contract.
    def annotated(claim)
      members = %w[Box Crate].to_h { |name| [name, declarations(name)] }.merge(tier_declarations)
      members.except("Crate").each_value { |lines| lines.unshift("extend RTR::Annotate") }
      @program.routines.each { |routine| members[owner(routine)] << "\n#{method_text(routine, claim)}" }
      render(members)
    end

    private

    def owner(routine) = routine.role == :override ? "Crate" : "Box"

    def render(members)
      constants = @program.constants.map { |name, value| "#{name} = #{value}" }
      classes = skeletons.map do |name, lines|
        body = [*lines, *members[name], *(constants if name == "Box")].join("\n").gsub(/^(?=.)/, "  ")
        "class #{name}#{" < Box" if name == "Crate"}\n#{body}\nend\n"
      end
      [*classes, *("Crate = Box\n" unless @program.subclass)].join("\n")
    end

    # What each class has, whatever its annotations and methods are.
    def skeletons
      holder, last = @program.constructor
      steps = @program.fields.map { |field| "#{field} = #{FIELDS[field].last}" } + [*(last if holder == "Box")]
      box = ["include Differential::Runtime", "attr_accessor #{@program.fields.map { ":#{_1[1..]}" }.join(", ")}",
             "def initialize(value) = (#{steps.join("; ")})", "def bump(step) = @value += step"]
      crate = ["def bump(step) = super(2 * step)", *("def initialize(value) = (super; #{last})" if holder == "Crate")]
      { "Box" => box, "Crate" => (crate if @program.subclass), **tier_skeletons }.compact
    end

    def tier_skeletons
      return {} if @program.tiers.empty?

      tiers = @program.tiers.map { |tier| ["def initialize(inner) = @inner = #{TIERS[tier].last}"] }
      { "Shelf" => ["include Differential::Runtime", "def initialize(items) = @items = items"],
        **@program.tier_names.zip(tiers).to_h }
    end

    def tier_declarations
      names = @program.tier_names
      tiers = names.zip(@program.tiers, ["Shelf", *names]).to_h do |name, tier, inner|
        [name, ["var_type :@inner, '#{format(TIERS[tier].first, inner)}'"]]
      end
      tiers.merge("Shelf" => [var_type("Shelf", :@items)])
    end

    def values(holder, kind) = @program.clauses_of(holder, kind).map(&:value)

    def declarations(holder)
      fields = @program.fields.select { |field| holder == "Box" || values(holder, field).any? }
      fields.map { |field| var_type(holder, field) } + values(holder, :invariant).map { "invariant #{quote(_1)}" }
    end

    def var_type(holder, field)
      type = refined(TYPES.fetch(FIELDS[field].first, "Box or nil"), "v", values(holder, field))
      "var_type :#{field}, #{quote(type.delete_suffix(" v"))}"
    end

    def method_text(routine, claim)
      return "Differential::Runtime.opaque self, #{quote(routine.definition)}" if routine.role == :opaque
      return "#{subject_type(routine, claim)}\n#{rescuing(routine, claim.rescued)}" if routine.role == :subject

      routine.annotated? ? "#{callee_types(routine).join("\n")}\n#{routine.definition}" : routine.definition
    end

    # Either overload may come first.
    def callee_types(routine)
      types = [callee_type(routine, routine.name, values(routine.name, :pre))]
      types << callee_type(routine, routine.overload_name, [routine.overload]) if routine.overload
      types.rotate(routine.overload.to_s.size)
    end

    def callee_type(routine, holder, pres)
      type(signature(routine, pres, "Integer", refined(TYPES[routine.result], "r", values(holder, :post))),
           [OPTIONS[routine.role], frame(values(holder, :frame).first), raises(values(routine.name, :raises).first)])
    end

    def subject_type(routine, claim)
      result = refined("%any", "r", claim.denied ? ["!(#{claim.denied.join(" && ")})"] : [])
      type(signature(routine, claim.pins, refined("Integer", "r", values("block", :post)), result),
           [frame(claim.frame), raises(claim.raises), ("blocks: :pure" if values("block", :frame).any?)])
    end

    def rescuing(routine, error) = routine.definition.sub(/end\z/) { error ? "rescue #{error}\n  :rescued\nend" : _1 }

    def type(signature, options) = "type #{[quote(signature), *options.compact].join(", ")}"

    def signature(routine, pres, yielded, result)
      parameters = routine.parameters.map do |it|
        key = "#{it.name}: " if routine.keyword_names.include?(it.name)
        "#{key}#{refined(TYPES[it.kind], it.name, it.equal?(routine.parameters.last) ? pres : [])}"
      end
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
