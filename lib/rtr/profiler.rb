# frozen_string_literal: true

require_relative "extension"
require_relative "errors"
require_relative "plain_type"
require_relative "profiler/built_in"

module RTR
  # Runs source files on types, without executing them. `rtr profile` and the verifier's assumptions both come from it.
  class Profiler
    SIGNATURES = "sig"

    # `signatures` are directories of RBS, and `recording` is a Recorder::Recording.
    def initialize(files, load_path: [], libraries: [], signatures: [SIGNATURES], recording: nil)
      rbs_files = signatures.flat_map { |root| Dir.glob("**/*.rbs", base: root).map { |name| File.join(root, name) } }
      @request = { files:, load_path:, libraries:, signatures: rbs_files }
      @recorded = recording&.declarations
      @fields = nil
      @overloads = {}
    end

    # A Hash with `:rbs`, `:annotations`, `:errors`, `:warnings` and `:problems`.
    def profile = run({})

    # The type of an instance variable as an annotation, such as "Integer or nil", or nil if some part is not known.
    # Code in other files is taken to call any public method with any arguments.
    def field_type(class_name, field) = held_by(class_name, field)&.then { |type| type.to_s unless type.vague? }

    # The same as a PlainType, in which what is not known is a member of a union. A singleton's name ends in a dot.
    def held_by(class_name, field) = read_fields[:"#{class_name}#{field}"]&.then { PlainType.new(_1) }

    def read_fields
      @fields = run(is_partial: true).fetch(:fields) unless fields_read?
      @fields
    end

    def fields_read? = !@fields.nil?

    # The declared overloads of a method such as "String#center" or "Math.sqrt", as annotations. Empty if it has none.
    def signatures(subject) = overloads(subject).map { Native.print_signature(_1) }

    # The PlainType that it is declared to return, or nil.
    def returned_by(subject) = overloads(subject).then { PlainType.result_of(_1) unless _1.empty? }

    private

    def overloads(subject)
      @overloads[subject] ||= run(is_partial: true, wanted: [subject]).fetch(:signatures).fetch(subject.to_sym, [])
    end

    def run(options)
      request = @request.merge(options, rbs_root: BuiltIn.rbs_root, built_in: BuiltIn.listing)
      outcome = Native.profile(request, @recorded)
      outcome.fetch(:profile) { raise Error, outcome.fetch(:error) }
    end
  end
end
