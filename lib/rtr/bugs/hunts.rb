# frozen_string_literal: true

module RTR
  module Bugs
    # Divides a project's search into Hunts, and its work among them. Work is in lines run.
    module Hunts
      FOR_A_METHOD = { tests: 40_000, guess: 8000 }.freeze
      LIMITS = { tests: 300_000..4_000_000, guess: 60_000..4_000_000 }.freeze
      MOST_SHARES = 4
      FEWEST_IN_A_SHARE = 20
      LEAVES = %i[code request local].freeze
      private_constant :FOR_A_METHOD, :LIMITS, :MOST_SHARES, :FEWEST_IN_A_SHARE, :LEAVES

      class << self
        # One for each class that the scripts start from, the largest first.
        def of_tests(project, trees, all:)
          groups = trees.uniq.reject { |tree| setting?(tree) }.group_by { |tree| root(tree) }
          groups.reject! { |name, _| project.surface.internal?(VM::ConstantPath.resolve(name)) } unless all
          work = apportion(project.sequences.size * FOR_A_METHOD[:tests], groups)
          groups.sort_by { |name, own| [-own.size, name] }.flat_map { |name, own| shares(project, name, own, work) }
        end

        # One for each class with methods that no test calls.
        def of_guesses(project, trees)
          tested = trees.map { |tree| kind(tree) == :new ? :initialize : kind(tree) }.uniq
          open = project.targets.select { |target| project.surface.open?(target) && !tested.include?(target.name) }
          open.group_by(&:owner).map { |owner, targets| of_class(project, owner, targets) }
        end

        private

        def apportion(work, groups)
          weights = groups.transform_values { |own| Math.sqrt(own.size) }
          weights.transform_values { |weight| work * weight / weights.values.sum }
        end

        # One class often has most of the tests, and its work is then for several processes.
        def shares(project, name, trees, portions)
          work = portions[name]
          count = [(work / LIMITS[:tests].end).ceil, trees.size / FEWEST_IN_A_SHARE].min.clamp(1..MOST_SHARES)
          interleaved(trees).group_by.with_index { |_, index| index % count }.map do |share, own|
            sources = own.map { |tree| Hunt::Source.new(kind(tree), tree, tree) }
            Hunt.new(project, :tests, "#{name} #{share + 1}", sources, rounded(work / count, :tests)) { Seeds.new }
          end
        end

        def of_class(project, owner, targets)
          sources = targets.map { |target| Hunt::Source.new(target.name, target.label, target) }
          work = rounded(targets.size * FOR_A_METHOD[:guess], :guess)
          Hunt.new(project, :guess, VM::Reflect.label(owner), sources, work) { Guesses.new(project, owner) }
        end

        # So that a new method elsewhere seldom makes a cached outcome stale.
        def rounded(work, basis) = 2**Math.log2(work.clamp(LIMITS.fetch(basis))).round

        # The method that is called last, or the action that is requested.
        def kind(tree) = tree.first == :request ? tree.last : tree.last.first

        # It would change what the runs after it do.
        def setting?(tree) = %i[send given].include?(tree.first) && tree[1].first == :code && kind(tree).match?(/\w=\z/)

        def root((form, first, *, last))
          return root(last[1].first) if form == :send && last.first == :extend && last[1].any?
          return (form == :code ? first : last)[/\A[[:upper:]][\w:]*/].to_s if LEAVES.include?(form)

          first ? root(first) : ""
        end

        # There may be time for only some, so each method has its turn, whatever order the tests ran in.
        def interleaved(trees)
          lists = trees.sort_by { _1.inspect.then { |text| [text.size, text] } }.group_by { kind(_1) }.values
          turns = lists.flat_map { |list| list.each_with_index.to_a }
          turns.sort_by.with_index { |(_, turn), index| [turn, index] }.map(&:first)
        end
      end
    end
  end
end
