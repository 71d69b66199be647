# frozen_string_literal: true

module Catalogue
  # C often spares its own classes a call that it makes of a subclass.
  Subclass = Module.new
  { Words: String, List: Array, Table: Hash, Moment: Time, Checksum: Digest::MD5, Scanner: StringScanner,
    Buffer: StringIO }.each { |name, base| const_set(name, Class.new(base).include(Subclass)) }

  # One real call, and all that was seen of it.
  class Run
    class << self
      # With another time zone, directory and seed.
      def elsewhere(&)
        zone = ENV.fetch("TZ", nil)
        ENV["TZ"] = "XYZ-7"
        srand
        Dir.chdir("directory", &)
      ensure
        ENV["TZ"] = zone
      end

      # All that can be told of a value, as plain data.
      def state(value)
        case value
        when StringScanner then [value.pos, value.matched?, value.matched_size]
        when StringIO then value.frozen? ? [] : [value.pos, value.lineno, value.closed_read?, value.closed_write?]
        when Digest::Instance then value.hexdigest
        when Time then [value.to_r, value.utc_offset]
        when Encoding then value.name
        else [value.class, value.inspect.b.gsub(/0x\h+/, ""), value.frozen?]
        end
      end
    end

    attr_reader :arguments, :held, :result, :error, :sets_last_match, :changed, :called

    # The block is given the receiver and the arguments before the call.
    def initialize(name, receiver, positional, keywords)
      yield receiver, positional, keywords
      @receiver = receiver
      @arguments = positional
      @held = receiver.string if receiver.respond_to?(:string) && !receiver.frozen?
      before = states
      @called = tracing(name) { attempt(name, keywords) }
      @changed = states.reject { |part, state| before[part] == state }.keys
    end

    def outcome = [error.class, Run.state(result), states]
    def written_strings = changed.include?("held") ? [held] : []

    # The result and all that it has, but for keys, which a Hash freezes.
    def parts(value = result)
      [value, *(value.is_a?(Hash) ? value.values : Array.try_convert(value))&.flat_map { |part| parts(part) }]
    end

    def new?
      objects = parts.reject { |part| RTR::World::Values.immediate?(part) }
      objects.none? do |part|
        part.frozen? || (part.is_a?(Hash) && (part.default || part.default_proc)) ||
          [@receiver, held, *arguments].any? { |given| given.equal?(part) }
      end
    end

    private

    def states
      { "self" => Run.state(@receiver), "held" => Run.state(held), "argument" => arguments.map { Run.state(_1) } }
    end

    def attempt(name, keywords)
      "marker".match(/marker/)
      @result = @receiver.__send__(name, *arguments, **keywords)
    rescue StandardError => e
      @error = e
    ensure
      @sets_last_match = Regexp.last_match&.string != "marker"
    end

    # The methods that are called on the receiver, if it is a module or of a subclass, and on such arguments.
    def tracing(name, &)
      watched = [@receiver, *arguments].flat_map { [*parts(_1), *(_1.keys if _1.is_a?(Hash))] }.grep(Subclass)
      watched << @receiver if @receiver.is_a?(Module)
      called = []
      trace = TracePoint.new(:call, :c_call) do |point|
        called << [point.self, point.callee_id] if watched.any? { |value| stands_for?(point.self, value) }
      end
      trace.enable(&)
      called.reject { |call| internal?(*call) }.map { |_, callee| callee.name }.uniq - [name]
    end

    # A copy has its original's class, and so its overrides.
    def stands_for?(object, value) = value.equal?(object) || (Subclass === value && value.class === object)

    # A module's private helpers are part of the library.
    def internal?(receiver, name) = receiver.is_a?(Module) && (!receiver.respond_to?(name) || Module.respond_to?(name))
  end
end
