# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # Looks over a refutation that has records in it. One whose records are valid and saved is put in its place, if a
      # short search finds that, and what a development database holds is taken out of its text.
      class Review
        ONLY_INVALID = "only a record that is invalid or not saved was seen to break it. If it never meets one, " \
                       "say `records: :valid`, or `config.rtr.records = :valid` for all"
        NOT_TRIED = "this record is invalid or not saved, and a valid one was not tried. If the method never meets " \
                    "such a record, say `records: :valid`, or `config.rtr.records = :valid` for all"
        MADE = /([A-Z][\w:]*)\.(?:new|create!)/
        QUOTED = /"((?:[^"\\]|\\.){4,}?)(?:\.\.\.|")/
        private_constant :ONLY_INVALID, :NOT_TRIED, :MADE, :QUOTED

        class << self
          # The records that the values reach, and those that they have loaded.
          def records_in(values)
            records = Replay::Snapshot.new(values).objects.grep(::ActiveRecord::Base)
            records.each do |record|
              loaded = Native.slot(record, :@association_cache).to_h.values.flat_map(&:target).compact
              records.concat(loaded.reject { |other| records.any? { _1.equal?(other) } })
            end
          end

          def all_valid?(values) = records_in(values).all? { |record| valid?(record) }

          # A text that the line itself has is no one's data.
          def redact(text, ruby)
            text&.gsub(QUOTED) do |quoted|
              inside = Regexp.last_match(1)
              start = inside[/\A[^\\]*/]
              !ruby.include?(inside) && Isolation.scratches.any? { _1.holds?(start) } ? "[a stored value]" : quoted
            end
          end

          def valid?(record)
            record.persisted? && record.valid?
          rescue StandardError
            false
          end
        end

        def initialize(subject, report, effort)
          @subject = subject
          @report = report
          @effort = effort
        end

        def report = redacted(records? ? preferred : @report)

        private

        def line = @report.dig(:counterexample, :ruby).to_s

        def overload = @report[:overload_run] || 0

        def records?
          !@subject.terms.contracts.all?(&:valid_records?) &&
            line.scan(MADE).flatten.any? { |name| Dispatch.model?(VM::ConstantPath.resolve(name)) }
        end

        def preferred
          return @report unless RTR::Runs.loaded?

          budget = Search::Budget::VALID.within(@subject.terms.seconds)
          extra = Sandbox.extra_seconds
          outcome = Sandbox.run(seconds: budget.longest + extra, silence: budget.silence + extra) { search(budget, _1) }
          return @report unless outcome.messages.include?([:irregular])

          found = Search.confirm(@subject, Search.told(outcome.messages, :found))
          return @report.slice(:dump, :runs).merge(found) if found

          @report.merge(help: Search.told(outcome.messages, :runs).last.to_i.positive? ? ONLY_INVALID : NOT_TRIED)
        end

        def search(budget, channel)
          Drawing.hints = Replay::Session.open { |session| irregular_values(session) }
          return unless Drawing.hints

          channel << [:irregular]
          Search::Campaign.new(@subject, budget, channel).run && nil unless @effort == :none
        end

        # The columns of the line's records by model, unless all of those are valid and saved.
        def irregular_values(session)
          hints = nil
          trial = Replay::Trial.new(@subject, session, overload)
          Replay::Line.new(@subject, session, trial).run(line) do |receiver, arguments|
            records = Review.records_in([receiver, *arguments.values])
            values = records.reverse.to_h { |record| [record.class.base_class, plain_columns(record)] }
            hints = line.include?("validate: false") || !records.all? { Review.valid?(_1) } ? values : nil
          end
          hints
        end

        def plain_columns(record)
          RecordBuilder.state(record).transform_keys(&:name).select { |_, value| Search::Scalars.for(value.class) }
        end

        def redacted(report)
          return report unless Isolation.scratches.any? && report[:counterexample]

          example = report[:counterexample]
          inputs = example[:inputs].to_a.map { |name, text| [name, Review.redact(text, example[:ruby])] }
          reason = Review.redact(report[:reason], example[:ruby])
          report.merge(reason:, counterexample: example.merge(inputs:))
        end
      end
    end
  end
end
