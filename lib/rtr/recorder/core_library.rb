# frozen_string_literal: true

module RTR
  module Recorder
    # What RBS declares by itself. Printed RBS must agree with it, and it differs between releases.
    module CoreLibrary
      # For when the rbs gem cannot be loaded.
      GENERICS = {
        "Array" => ["unchecked out Elem"], "Hash" => ["unchecked out K", "unchecked out V"], "Range" => ["out Elem"],
        "Set" => ["unchecked out A"], "Struct" => ["Elem"], "Enumerable" => ["unchecked out Elem"],
        "Enumerator" => ["unchecked out Elem", "out Return"], "Enumerator::Lazy" => ["out Elem", "out Return"]
      }.freeze
      PLAIN = %w[BasicObject Object Kernel Module Class NilClass TrueClass FalseClass Numeric Integer Float Rational
                 Complex String Symbol Regexp Proc Time IO File Comparable Exception StandardError].freeze
      # Before RBS 3, Set is not part of the core, so the printed RBS declares it.
      SET = { "Set" => { parameters: ["A"], is_missing: true } }.freeze
      private_constant :GENERICS, :PLAIN, :SET

      class << self
        def classes = @classes ||= SET.merge(installed || assumed)

        private

        def assumed = PLAIN.to_h { [_1, {}] }.merge(GENERICS.transform_values { { parameters: _1 } })

        def installed
          require "rbs"
          environment = RBS::Environment.from_loader(RBS::EnvironmentLoader.new)
          environment.class_decls.to_h { |name, entry| [name.to_s.delete_prefix("::"), describe(entry)] }
        rescue LoadError
          nil
        end

        def describe(entry)
          declarations = entry.respond_to?(:each_decl) ? entry.each_decl.to_a : entry.decls.map(&:decl)
          members = declarations.flat_map(&:members)
          { parameters: declarations.first.type_params.map { |parameter| written(parameter) },
            methods: members.grep(RBS::AST::Members::MethodDefinition).flat_map { keys(_1, _1.name) },
            sealed: sealed(members) }
        end

        def sealed(members)
          members.grep(RBS::AST::Members::Alias).flat_map { keys(_1, _1.new_name) } +
            members.grep(RBS::AST::Members::Attribute).flat_map { keys(_1, _1.name) + keys(_1, "#{_1.name}=") }
        end

        # Old releases have no `to_s` that gives a parameter as it was written.
        def written(parameter)
          return parameter.to_s if parameter.respond_to?(:default_type)

          variance = { covariant: "out", contravariant: "in" }[parameter.variance]
          [("unchecked" if parameter.unchecked?), variance, parameter.name].compact.join(" ")
        end

        def keys(member, name)
          { instance: [name.to_s], singleton: ["self.#{name}"] }.fetch(member.kind) { [name.to_s, "self.#{name}"] }
        end
      end
    end
  end
end
