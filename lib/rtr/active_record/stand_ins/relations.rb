# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # Building a relation. It keeps its source, so that a call on it can reach an association's owner, and some of its
      # conditions, each as a column and a pattern. To forget a condition only loses knowledge of the rows.
      module Relations
        extend Model::Primitives

        SLOTS = [%i[column1 pattern1], %i[column2 pattern2], %i[column3 pattern3]].each(&:freeze).freeze

        class << self
          # A caller may be in an `unscoped` block, so nothing is learnt from the default scope.
          def all(model, all_queries: nil)
            relation = like(model.__rtr_relation_class, nil, all_queries || model)
            model.__rtr_default_scopes.each { |body| require_plain(relation.instance_exec(&body) || relation) }
            relation
          end

          def unscoped(model, &block) = block ? block.call : like(model.__rtr_relation_class, nil, model)

          def pass_on(model, name, *all, **options, &) = model.all.__send__(name, *all, **options, &)

          def like(relation_class, other, source)
            relation = make(relation_class)
            set(relation, :source, source)
            set(relation, :era, get(current_thread, :era)) unless concrete?
            set(relation, :followed?, other ? get(other, :followed?) : true)
            set(relation, :origin, other && get(other, :origin))
            SLOTS.each { |slot| copy(other, relation, slot) } if other
            relation
          end

          def derive(relation, *, **) = like(relation.__rtr_derived_class, relation, relation)

          # For a method that may drop conditions.
          def loosen(relation, *all, **)
            unsupported("combines relations, of which one may be grouped") if marked?(:regrouped)
            mark(:class_named) if relation.__rtr_class_column
            mark(:sought)
            like(relation.__rtr_derived_class, nil, [relation, all])
          end

          def merge(relation, other)
            ::ActiveRecord::Relation === other ? loosen(relation, other) : regroup(relation, :merge, other)
          end

          # After one of these the rows lack columns, or `count` gives a Hash.
          def regroup(relation, name, *all, &)
            mark(:regrouped)
            unseen(relation, name, *all, &)
          end

          def require_plain(relation)
            return relation if ::ActiveRecord::Relation === relation && !marked?(:regrouped)

            unsupported("uses a scope that may group rows")
          end

          def where(relation, *all)
            note_sql(all[0])
            return narrow_by(derive(relation), all[0]) unless all.empty?

            chain = make(::ActiveRecord::QueryMethods::WhereChain)
            set(chain, :relation, derive(relation))
            chain
          end

          def where_not(chain, condition, *)
            note_sql(condition)
            relation = derive(get(chain, :relation))
            return relation unless condition.instance_of?(::Hash) && constant?(condition.size) && condition.size == 1

            name, value = condition.first
            is_null_test = constant?(name) && value.nil? && ask(relation, "filled", name)
            is_null_test ? narrow(relation, name.to_sym, :present) : relation
          end

          # After a right or a full join, any column of a row may be NULL.
          def joins(relation, *all)
            is_outer = all.flatten.any? { ::String === _1 && (!constant?(_1) || _1.match?(/\b(right|full)\b/i)) }
            is_outer ? regroup(relation, :joins, *all) : derive(relation)
          end

          def where_joined(chain, *) = derive(get(chain, :relation))

          def narrow_by(relation, conditions)
            mark(:class_named) if names_class?(relation.__rtr_class_column, conditions)
            note_sought(conditions)
            return relation unless conditions.instance_of?(::Hash) && constant?(conditions.size)

            # Of two spellings of one name, only the last counts.
            return relation if conditions.any? { |name, _| ::String === name && conditions.key?(name.to_sym) }

            conditions.each do |name, value|
              pattern = relation.__send__(:"__rtr_pattern_#{name}", value) if constant?(name)
              narrow(begin_anew(relation), name.to_sym, pattern.first) if pattern
            end
            relation
          end

          def narrow(relation, name, pattern)
            SLOTS.each do |column, slot|
              next if get(relation, column)

              set(relation, column, name)
              set(relation, slot, pattern)
              break
            end
            relation
          end

          def scope(receiver, body, *all, **options)
            relation = ::Class === receiver ? receiver.all : derive(receiver)
            relation.instance_exec(*all, **options, &body) || relation
          end

          def delegate(relation, name, *all, **options, &)
            relation.__send__(:"__rtr_delegated_#{name}", *all, **options, &)
          end

          def scoping(relation)
            unsupported("runs code in a scope that may group rows") if marked?(:regrouped)
            mark(:scoping)
            mark(:sought) unless get(relation, :followed?)
            mark(:classing) if relation.__rtr_class_column && (marked?(:class_named) || !get(relation, :followed?))
            yield
          end

          def call_in_scope(relation, name, *all, **options, &)
            scoping(relation) { nil }
            relation.__rtr_model.public_send(name, *all, **options, &)
          end

          def model(relation) = relation.__rtr_model

          def itself_of(relation, &block) = relation.tap { unseen(relation, :load, &block) if block }

          private

          # A `where` with a condition gives a new relation. Those that are derived from it may be the same one.
          def begin_anew(relation)
            set(relation, :asked?, false)
            set(relation, :origin, relation)
            relation
          end

          # SQL that closes the brackets which Rails puts round it can undo all the other conditions.
          def note_sql(condition)
            sql = ::Array === condition ? condition.first : condition
            mark(:open_sql) if ::String === sql && !(constant?(sql) && balanced?(sql))
          end

          def balanced?(sql)
            brackets = sql.delete("^()")
            brackets = brackets.sub("()", "") while brackets.include?("()")
            brackets.empty?
          end

          # Whether the conditions may give a new record its class. SQL gives it no attribute.
          def names_class?(column, conditions)
            return false if column.nil? || ::String === conditions
            return true unless conditions.instance_of?(::Hash) && constant?(conditions.size)

            conditions.any? { |name, value| !constant?(name) || name.to_s.end_with?(column) || ::Hash === value }
          end

          # A record that is made in a scope is given what that asks for.
          def note_sought(conditions)
            return unless ::Hash === conditions
            return mark(:sought) unless constant?(conditions.size)

            conditions.each do |name, value|
              mark(constant?(name) ? :"sought #{name}" : :sought)
              mark(:sought_nil) if value.nil?
            end
          end

          def copy(from, to, (column, pattern))
            return unless (name = get(from, column))

            set(to, column, name)
            set(to, pattern, get(from, pattern))
          end
        end
      end
    end
  end
end
