# frozen_string_literal: true

# Compares the stand-ins with the Rails that is loaded, and prints each difference. An argument is a pattern for the
# entries to try. Without one, it also prints each stand-in that no entry has reached.
require_relative "application"
require_relative "../../differential/engine"

# One line of entries.txt, with its choices made.
class Entry
  PARAMETERS = "shop, item, params, controller, view, time"
  TYPES = "(Shop, Item, ActionController::Parameters, ShopsController, ActionView::Base, " \
          "ActiveSupport::TimeWithZone t { t.to_r == 1_710_000_000 })"
  # More than its time limit gives, since one query that the solver gives up on is charged in full.
  ALLOWANCE = 10_000_000_000
  SENT = { stock: "3", empty: "", list: %w[a], item: { name: "a" }, rows: [{ name: "a" }] }.freeze

  def self.all
    lines = File.readlines(File.join(__dir__, "entries.txt"), chomp: true, encoding: "UTF-8").grep_v(/\A(#|\z)/)
    lines.flat_map do |line|
      tag, doubt, text = line.match(/\A(?:\[(\d\.\d|pg)\] )?(\? )?(.*)/).captures
      applies?(tag) ? choices(text).map { |ruby| new(ruby, doubt.nil?) } : []
    end
  end

  def self.applies?(tag) = tag == "pg" ? POSTGRESQL : ActiveRecord.version >= Gem::Version.new("#{tag || 0}.a")

  def self.choices(text)
    before, choice, after = text.partition(/\{\{.*?\}\}/)
    choice.empty? ? [text] : choice[2...-2].split("¦").flat_map { |one| choices("#{before}#{one.strip}#{after}") }
  end

  attr_reader :ruby

  def initialize(ruby, followed)
    @ruby = ruby
    @followed = followed
  end

  # What is wrong, or nil.
  def fault
    outcome, error = really
    body = error ? "begin; #{ruby}; :returned; rescue ::#{error}; :raised; end" : ruby
    report = probe(body, "!(#{outcome})")
    return "Rails gives #{outcome}, which the stand-ins rule out" if report[:verdict] == "proved"

    # The solver is asked only once the stand-ins have been followed to their end.
    is_followed = report[:verdict] == "refuted" || report[:code] == "solver-undecided"
    "it cannot be followed: #{report[:reason]}" if @followed && !is_followed
  end

  private

  # A condition that the real result meets, and the class of the error, if there was one.
  def really
    ActiveRecord::Base.transaction(joinable: false) do
      @outcome = [condition(define(ruby).new.call(*inputs), "r")]
      raise ActiveRecord::Rollback
    rescue StandardError => e
      @outcome = ["r == :raised", e.class] unless ActiveRecord::Rollback === e
      raise ActiveRecord::Rollback
    end
    Current.reset
    @outcome
  end

  def inputs
    shop = Shop.create!(sign: Sign.new)
    item = shop.items.create!(stock: 1, name: "a", sold: true, state: :fresh, price: 1, due_on: Date.new(2024, 1, 1))
    controller = ShopsController.new
    controller.set_request!(ActionDispatch::TestRequest.create)
    controller.set_response!(ShopsController.make_response!(controller.request))
    controller.params = ActionController::Parameters.new(SENT)
    time = Time.zone.at(1_710_000_000)
    [shop, item, ActionController::Parameters.new(SENT), controller, controller.view_context, time]
  end

  def condition(value, name)
    case value
    when nil, true, false, Symbol then "#{value.inspect}.equal?(#{name})"
    when Integer, Float, Rational, String then "#{value.class} === #{name} && #{name} == #{literal(value)}"
    when BigDecimal then "BigDecimal === #{name} && #{name}.finite? && #{name} == BigDecimal(#{value.to_s.dump})"
    when Array
      items = value.each_with_index.map { |item, index| condition(item, "#{name}[#{index}]") }
      ["Array === #{name}", "#{name}.size == #{value.size}", *items].join(" && ")
    else "#{value.class.name} === #{name}"
    end
  end

  def literal(value)
    return "Rational(#{value.numerator}, #{value.denominator})" if Rational === value

    Float === value && !value.finite? ? "(#{value <=> 0}.0 / 0)" : value.inspect
  end

  def define(text)
    body = text.sub("# valid", "")
    klass = Object.const_set("Entry#{@@count = (@@count ||= 0) + 1}", Class.new) # rubocop:disable Style/ClassVars
    definition = "def call(#{PARAMETERS}) = (#{body})"
    klass.tap { klass.class_eval(definition, __FILE__, __LINE__) }
  end

  # One run of the engine, which says whether it has a path to a result that the claim denies. Nothing is really run.
  def probe(body, claim)
    klass = define(body)
    RTR.type(klass, :call, "#{TYPES} -> %any r { #{claim} }", records: ruby.include?("# valid") ? :valid : :any)
    Differential::Engine.probe(klass, mode: :summaries, claim: :result, trusts_callees: true, allowance: ALLOWANCE)
  end
end

# Notes each stand-in that a proof asks for, and each of Rails's methods that it is given one for.
module Reached
  FUNCTIONS = Set.new
  NAMES = Set.new

  def for(receiver_class, method)
    super.tap do |model|
      FUNCTIONS << [method.owner, method.name]
      NAMES << method.name << method.original_name if RTR::Model === model
    end
  end

  def self.missed_functions
    modules = [RTR::ActiveRecord, RTR::ActiveSupport, RTR::ActionPack].flat_map { within(_1::StandIns) }
    all = modules.flat_map { [_1, _1.singleton_class] }.flat_map { [_1].product(_1.public_instance_methods(false)) }
    own = all.select { |mod, name| mod.instance_method(name).source_location&.first&.include?("/stand_ins/") }
    (own - FUNCTIONS.to_a).map { |mod, name| RTR::VM::Reflect.method_label(mod, name) }.grep_v(elsewhere)
  end

  def self.missed_names
    tables = { Item => RTR::ActiveRecord::Records::METHODS, Item.singleton_class => RTR::ActiveRecord::Models::METHODS,
               ActiveRecord::Associations::CollectionProxy => RTR::ActiveRecord::Relations::METHODS,
               ActiveSupport::TimeWithZone => RTR::ActiveSupport::ZonedTime::TIME_METHODS,
               ActiveSupport::TimeZone => RTR::ActiveSupport::ZonedTime::ZONE_METHODS,
               ActionController::Parameters => RTR::ActionPack::Parameters::METHODS,
               ShopsController => RTR::ActionPack::Controllers::METHODS,
               ActionView::Base => RTR::ActionPack::Helpers::TYPES }
    missed = tables.flat_map { |mod, table| (table.keys - NAMES.to_a).select { own?(mod, _1) }.map { "#{mod}##{_1}" } }
    missed.grep_v(elsewhere)
  end

  def self.own?(mod, name) = mod.method_defined?(name) && mod.instance_method(name).owner != Object

  # Those that this version of Rails has no use for.
  def self.elsewhere
    since = { "7.0" => /sole|#excluding|#without/, "7.1" => /Normalized|Columns.key|enum_name/,
              "8.0" => /Params.expect/, "8.1" => /Core.html_safe/ }
    Regexp.union(*since.reject { |version, _| Entry.applies?(version) }.values, *(/Core.sum/ if Entry.applies?("7.1")))
  end

  def self.within(mod) = mod.constants(false).map { mod.const_get(_1) }.grep(Module).flat_map { [_1, *within(_1)] }
end

RTR.configuration.timeout = 60
RTR::Model.singleton_class.prepend(Reached)
RTR::Batch.prepare
entries = Entry.all.select { |entry| entry.ruby.match?(ARGV.fetch(0, "")) }
entries.each { |entry| entry.fault&.then { |fault| puts "#{entry.ruby}: #{fault}" } }
(Reached.missed_functions + Reached.missed_names).each { |name| puts "not compared: #{name}" } if ARGV.empty?
puts "#{entries.size} entries"
