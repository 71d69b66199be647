require "rtr"

# The last trip takes whoever is left, which is nobody when nobody came. A load of zero is no load.
class FerryTrip
  extend RTR::Annotate

  USUAL = { trip: 1, load: 12 }.freeze
  LEAST = { waiting: 0, load: 1, trip: 1 }.freeze

  RTR.type_alias '%plan',
                 '{ waiting: Integer w { 0 <= w <= 1_000_000 }, trip: Integer t { 1 <= t <= 1000 }, load: Integer n { 1 <= n <= 1000 } }'

  def initialize(plan)
    plan = USUAL.merge(plan.reject { |_, value| value.nil? })
    LEAST.each do |name, least|
      instance_variable_set(:"@#{name}", plan[name].to_i) >= least or raise ArgumentError, "#{name} is too small"
    end
    @trips = [(@waiting.to_f / @load).ceil, 1].max
    @trip <= @trips or raise ArgumentError, "there is no such trip"
  end

  def aboard = @trip == @trips ? @waiting - (@trips - 1) * @load : @load
  def aboard_fixed = @trip == @trips && @waiting > 0 ? @waiting - (@trips - 1) * @load : @load

  # fails: FerryTrip.load_for  by: FerryTrip.load_for({ waiting: 0, trip: 1, load: 8 })
  type '(%plan) -> Integer r { r >= 1 }'
  def self.load_for(plan) = new(plan).aboard

  # holds: FerryTrip.load_for_fixed  twin: .aboard_fixed ~> .aboard_fixed - 1
  type '(%plan) -> Integer r { r >= 1 }'
  def self.load_for_fixed(plan) = new(plan).aboard_fixed
end
