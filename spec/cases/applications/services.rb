require "rtr"
require "set"

# Stateful helpers of the kind that every application has.
class RecentCache
  extend RTR::Annotate
  var_type :@capacity, 'Integer c { c > 0 }'
  var_type :@store, 'Hash<Symbol, String>'
  invariant '@store.size <= @capacity'

  def initialize(capacity)
    @capacity = capacity
    @store = {}
  end

  # holds: RecentCache#put  twin: >= @capacity ~> > @capacity
  type '(Symbol key, String value) -> String r { @store.key?(key) }'
  def put(key, value)
    @store.delete(key)
    @store.shift if @store.size >= @capacity
    @store[key] = value
  end

  # holds: RecentCache#get  twin: or return ~> or return ""
  type '(Symbol key) -> String or nil r { r.nil? != old(@store.key?(key)) }'
  def get(key)
    value = @store.delete(key) or return
    @store[key] = value
  end

  # fails: RecentCache#fetch  by: RecentCache.new(1).tap { _1.put(:a, "") }.fetch(:b) { "" }
  type '(Symbol) { () -> String } -> String'
  def fetch(key) = @store[key] ||= yield

  # holds: RecentCache#shrink  twin: > capacity ~> > capacity + 1
  type '(Integer n { n > 0 }) -> nil'
  def shrink(capacity)
    @capacity = capacity
    @store.delete(@store.keys.first) while @store.size > capacity
  end

  # not yet proved: RecentCache#prune
  type '() -> %any r { @store.values.none?(&:empty?) }', timeout: 0.3
  def prune = @store.delete_if { |_, value| value.empty? }
end

class RingBuffer
  extend RTR::Annotate
  var_type :@slots, 'Array<Integer or nil> s { !s.empty? }'
  var_type :@head, 'Integer'
  var_type :@count, 'Integer'
  invariant '0 <= @head < @slots.size && 0 <= @count <= @slots.size'

  # holds: RingBuffer#initialize  twin: @count = 0 ~> @count = 1
  type '(Integer n { n > 0 }) -> self'
  def initialize(size)
    @slots = Array.new(size)
    @head = @count = 0
  end

  # holds: RingBuffer#<<  twin: @count < @slots ~> @count <= @slots
  type '(Integer) -> self'
  def <<(value)
    @slots[(@head + @count) % @slots.size] = value
    @count < @slots.size ? @count += 1 : @head = (@head + 1) % @slots.size
    self
  end

  # holds: RingBuffer#to_a  twin: first(@count) ~> drop(@count)
  type '() -> Array<Integer or nil> r { r.size == @count }'
  def to_a = @slots.rotate(@head).first(@count)
end

class Turnstile
  extend RTR::Annotate
  MOVES = { locked: { coin: :open }, open: { push: :locked, kick: :broken }, broken: {} }.each_value(&:freeze).freeze
  var_type :@state, ':locked or :open or :broken'

  def initialize = @state = :locked

  # holds: Turnstile#fire  twin: fetch(event, @state) ~> fetch(event, event)
  type '(Symbol) -> Symbol'
  def fire(event) = @state = MOVES.fetch(@state).fetch(event, @state)

  # holds: Turnstile#replay  twin: { fire(_1) } ~> { @state = :open }
  type '(Array<Symbol>) -> Symbol r { r == :broken if old(@state) == :broken }'
  def replay(events)
    events.each { fire(_1) }
    @state
  end

  # fails: Turnstile#force  by: Turnstile.new.force(:push)
  type '(:coin or :push) -> Symbol'
  def force(event) = @state = MOVES[@state][event]
end

class RateLimiter
  extend RTR::Annotate
  var_type :@hits, 'Hash<String, Array<Integer>>'
  LIMIT = 5

  def initialize = @hits = {}

  # holds: RateLimiter#allow?  twin: recent.any? && recent ~> recent
  type '(String, Integer) -> %bool'
  def allow?(client, now)
    recent = (@hits[client] ||= [])
    recent.shift while recent.any? && recent.first < now - 60
    return false if recent.size >= LIMIT

    recent << now
    true
  end

  # not yet proved: RateLimiter#sweep
  type '(Integer) -> %any', timeout: 0.3
  def sweep(now)
    @hits.each_value { |times| times.select! { _1 >= now - 60 } }
    @hits.reject! { |_, times| times.empty? }
  end

  # holds: RateLimiter#busiest  twin: &.first ~> .first
  type '() -> String or nil'
  def busiest = @hits.max_by { |_, times| times.size }&.first

  # holds: RateLimiter#loads  twin: (&:size) ~> (&:first)
  type '() -> Hash<String, Integer n { n >= 0 }> r { r.size == @hits.size }'
  def loads = @hits.transform_values(&:size)
end

class Retrier
  extend RTR::Annotate
  class Flaky < StandardError; end

  # holds: Retrier#attempt  twin: tries = 0 ~> tries = 1
  type '(Integer n { n >= 1 }) { (Integer i { 1 <= i <= n }) -> String } -> String'
  def attempt(most)
    tries = 0
    begin
      tries += 1
      yield tries
    rescue Flaky
      retry if tries < most
      raise
    end
  end

  # holds: Retrier#delays  twin: [2**i, 60] ~> [2**i, 64]
  type '(Integer n { n >= 0 }) -> Array<Integer d { 1 <= d <= 60 }> r { r.size == n }'
  def delays(count) = Array.new(count) { |i| [2**i, 60].min }

  # holds: Retrier#parse  twin: rescue ArgumentError ~> rescue TypeError
  type '(String) -> Integer or nil', raises: []
  def parse(text)
    Integer(text, 10)
  rescue ArgumentError
    nil
  end
end

class EventBus
  extend RTR::Annotate
  var_type :@handlers, 'Hash<Symbol, Array<{ (Integer) -> %any }>>'

  def initialize = @handlers = {}

  # holds: EventBus#on  twin: (@handlers[name] ||= []) ~> @handlers[name]
  type '(Symbol) { (Integer) -> %any } -> self'
  def on(name, &handler)
    (@handlers[name] ||= []) << handler
    self
  end

  # holds: EventBus#emit  twin: .size ~> .size - 1
  type '(Symbol, Integer) -> Integer r { r >= 0 }', blocks: :pure
  def emit(name, payload) = @handlers.fetch(name, []).each { _1.call(payload) }.size

  # not yet refuted: EventBus#emit_text  by: EventBus.new.on(:a) { _1 }.emit_text(:a)
  type '(Symbol) -> %any', timeout: 0.3
  def emit_text(name) = @handlers[name]&.each { _1.call("text") }
end

class Permissions
  extend RTR::Annotate
  ROLES = { admin: %i[read write delete], editor: %i[read write], viewer: %i[read] }.transform_values(&:freeze).freeze

  # holds: Permissions#allowed?  twin: ROLES[role]&.include?(action) ~> ROLES[role]
  type '(Array<Symbol> roles, Symbol action) -> %bool r { roles.include?(:admin) if r && action == :delete }'
  def allowed?(roles, action) = roles.any? { |role| ROLES[role]&.include?(action) }

  # holds: Permissions#actions  twin: fetch(_1, []) ~> fetch(_1, [:none])
  type '(Array<Symbol>) -> Array<:read or :write or :delete>'
  def actions(roles) = roles.flat_map { ROLES.fetch(_1, []) }.uniq

  # not yet proved: Permissions#missing
  type '(Set<Symbol> need, Set<Symbol> have) -> Set<Symbol> r { r.subset?(need) && r.disjoint?(have) }', timeout: 0.3
  def missing(needed, held) = needed - held

  # not yet proved: Permissions#permit
  type '(Hash<Symbol, %any> params, Array<Symbol> keys) -> Hash<Symbol, %any> r { r.keys.all? { |key| keys.include?(key) } }', timeout: 0.3
  def permit(params, keys) = params.select { |key, _| keys.include?(key) }

  # holds: Permissions#errors  twin: value.nil? || value ~> value
  type '(Hash<Symbol, String or nil> form) -> Array<String> r { r.size <= form.size }'
  def errors(form) = form.filter_map { |name, value| "#{name} is blank" if value.nil? || value.strip.empty? }
end
