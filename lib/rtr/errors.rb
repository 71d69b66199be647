# frozen_string_literal: true

module RTR
  # The root of this gem's errors. `subject` is a label such as "Clock#tick".
  class Error < StandardError
    attr_reader :subject

    def initialize(message = nil, subject: nil)
      super(message)
      @subject = subject
    end
  end

  # An annotation is malformed, names something unknown, or does not fit its method.
  class AnnotationError < Error
    attr_reader :problem, :file, :line

    def initialize(problem = nil, subject: nil, file: nil, line: nil)
      super([("#{file}:#{line}" if file), subject, problem].compact.join(": "), subject:)
      @problem = problem
      @file = file
      @line = line
    end
  end

  # The verifier found an input that breaks a method.
  class VerificationError < Error
    attr_reader :results

    def initialize(message = nil, results: [])
      super(message || results.join("\n"), subject: results.first&.subject)
      @results = results
    end

    def result = results.first
  end

  # A run-time check failed. `blame` is :caller or :callee, and `summary` is the message without the values.
  class ContractError < Error
    attr_reader :blame, :summary

    def initialize(message = nil, subject: nil, blame: nil, summary: message)
      super(message, subject:)
      @blame = blame
      @summary = summary
    end
  end
end
