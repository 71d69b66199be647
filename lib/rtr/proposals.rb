# frozen_string_literal: true

require_relative "plain_type"

module RTR
  # Writes the annotations that the engine proposes into a report's help, as lines that can be pasted.
  module Proposals
    KINDS = { req: "required", opt: "optional", rest: "rest", keyreq: "keyword", key: "optional_keyword",
              keyrest: "keyword_rest" }.freeze
    # It stands for a type that only the user knows.
    PLACEHOLDER = "TYPE"
    private_constant :KINDS, :PLACEHOLDER

    class << self
      # See Proposal in rust/ir/src/report.rs. There is no line for a class that has no name.
      def write_into(report)
        return report.except(:proposals) if report[:proposals].to_a.empty?

        lines = report[:proposals].filter_map do |proposal|
          owner = VM::Ids.fetch(proposal[:owner])
          proposal[:kind] == "trust" ? trust(owner, **proposal) : declare(owner, **proposal)
        end
        help = lines.empty? ? Vocabulary.help(report[:code]) : ["#{report[:help]}:", *lines].join("\n")
        report.except(:proposals).merge(help:)
      end

      private

      def trust(mod, name:, result:, pure:, raises_nothing:, **)
        home = VM::Reflect.home(mod)
        method = VM::Reflect.own_method(mod, name.to_sym)
        path = Replay::Names.of(home)
        return unless method && path

        signature = "#{Native.print_parameters(parameters(method), nil)} -> #{result}"
        [Native.print_type_statement(path, !VM::Reflect.same?(home, mod), name, signature), "verify: false",
         *("pure: true" if pure), *("raises: []" if raises_nothing)].join(", ")
      end

      # Only a keyword needs its name.
      def parameters(method)
        method.parameters.filter_map do |kind, name|
          next unless KINDS.key?(kind)

          { kind: KINDS[kind], name: (name.name if %i[key keyreq].include?(kind)), ty: PlainType::ANY.tree }
        end
      end

      def declare(mod, name:, inferred:, **)
        Replay::Names.of(mod)&.then do |path|
          Native.print_var_type_statement(path, name, PlainType.named(inferred || PLACEHOLDER).tree)
        end
      end
    end
  end
end
