# frozen_string_literal: true

module RTR
  # A signature with its options: one overload of a method.
  class Contract
    flag = ["true or false", ->(value) { [true, false].include?(value) }]
    count = ["a positive Integer", ->(value) { Integer === value && value.between?(1, (2**31) - 1) }]
    name = ->(value) { (Symbol === value || String === value) && !value.empty? }
    exception = ->(value) { Class === value && value <= Exception }

    # What each option must be.
    OPTIONS = {
      verify: ["a Symbol or false", ->(value) { Symbol === value || value == false }],
      modular: flag, pure: flag, int_bits: count, bound: count,
      modifies: ["a Hash from binders to lists of fields",
                 ->(value) { Hash === value && value.all? { |key, fields| [key, *fields].all?(name) } }],
      raises: ["a list of exception classes", ->(value) { Array === value && value.all?(exception) }],
      blocks: [":pure", ->(value) { value == :pure }],
      floats: [":real or :ieee", ->(value) { %i[real ieee].include?(value) }],
      others: [":allow", ->(value) { value == :allow }],
      checks: [":none", ->(value) { value == :none }], recorded: flag,
      records: [":valid or :any", ->(value) { Configuration::RECORDS.include?(value) }],
      timeout: ["a positive number of seconds", ->(value) { Numeric === value && Configuration::SECONDS.cover?(value) }]
    }.freeze
    NO_OPTIONS = {}.freeze
    private_constant :OPTIONS, :NO_OPTIONS

    # What is wrong with the options, if anything.
    def self.problem_with(options)
      options.each do |option, value|
        wanted, test = OPTIONS[option]
        return "unknown option #{option}: (the options are #{OPTIONS.keys.join(", ")})" unless test
        return "#{option}: must be #{wanted}, not #{value.inspect}" unless test.call(value)
      end
      nil
    end

    attr_reader :annotation, :options

    def initialize(annotation, options, by_body: false)
      @by_body = by_body
      @annotation = annotation
      @options = options.empty? ? NO_OPTIONS : options
    end

    def kind = :type

    def file = annotation.file

    def timing = options.fetch(:verify) { recorded? ? :recorded : :call }

    def trusted? = timing == false

    # Whether callers' proofs read the body when they can, although it is never verified. That is RDL's default.
    def by_body? = @by_body

    # Whether it is a claim about some calls, which does not refuse the rest.
    def allows_others? = options[:others] == :allow || recorded?

    # Whether it says only what was seen, so that nothing may fail for it but `rtr verify`.
    def recorded? = options[:recorded] == true

    def unchecked? = options[:checks] == :none

    def valid_records? = options.fetch(:records) { RTR.configuration.records } == :valid

    def raises = options[:raises]

    def modifies = options[:modifies]&.to_h { |binder, fields| [binder.to_sym, Array(fields).map(&:to_sym)] }

    # Whether it was made from RBS or a Sorbet `sig`.
    def borrowed? = false

    def replaces?(other)
      other.kind == kind && (other.annotation.text == annotation.text || (other.borrowed? && !borrowed?))
    end
  end
end
