# frozen_string_literal: true

module RTR
  class Search
    # Makes the clock and the random numbers inputs. It patches Time, so it is only for a sandbox.
    module Pins
      # The real clock is never read, so that two searches agree.
      INSTANT = Time.utc(2024, 6, 15, 12)
      SEED = 0
      FIRST_NUMBER = Random.new(SEED).rand
      OTHER_CLOCKS = %i[clock_gettime atime birthtime ctime mtime].freeze
      private_constant :FIRST_NUMBER, :OTHER_CLOCKS

      class << self
        # The fields of `instant` are taken as local time, as a real clock gives it.
        def set(instant, seed)
          @installed ||= install
          @now = Time.new(*instant.to_a.first(6).reverse) unless @instant.equal?(instant)
          @instant = instant
          @clock_read = false
          Random.srand(seed)
        end

        def clock_read? = @clock_read

        # Whether the run that began with SEED has taken a random number.
        def random_used? = !Random.rand.eql?(FIRST_NUMBER)

        def real_time = Time.at(Process.clock_gettime(Process::CLOCK_REALTIME, :second))

        # Whether the block learns the real time as well, which no program would find so far from `Time.now`.
        def bypassed?(&)
          present = real_time.then { |time| time - 60..time + 60 }
          bypassed = false
          TracePoint.new(:c_return, :return) do |event|
            bypassed ||= made_within?(event, present) ||
                         (OTHER_CLOCKS.include?(event.method_id) && Uses.program_path?(event.path))
          end.enable(&)
          bypassed
        end

        def now
          @clock_read = true
          @now.dup
        end

        # The same in plain Ruby. Date reads the system's clock without Time.
        def ruby(instant, seed)
          statements = seed ? ["srand(#{seed})"] : []
          return statements unless instant

          statements << "def Time.now(**) = Time.new(#{Scalars::Times.parts(instant).join(", ")})"
          statements + dates.map { |klass, (name, conversion)| "def #{klass}.#{name}(*) = Time.now.#{conversion}" }
        end

        private

        def made_within?(event, times)
          event.method_id == :initialize && Time === event.self && times.cover?(event.self)
        rescue TypeError
          false # Its arguments were refused.
        end

        def dates = @dates ||= {}

        def install
          Sandbox::Patch.replace(Time.singleton_class, :now) { |**| Pins.now }
          { "Date" => %i[today to_date], "DateTime" => %i[now to_datetime] }.each { |path, how| pin_date(path, *how) }
          skip_sleep
        end

        def pin_date(path, name, conversion)
          klass = VM::ConstantPath.resolve(path)
          return unless Class === klass && klass.respond_to?(name)

          used = dates
          Sandbox::Patch.replace(klass.singleton_class, name) do |*|
            used[path] = [name, conversion]
            Pins.now.public_send(conversion)
          end
        end

        def skip_sleep
          real = Kernel.method(:sleep)
          [Kernel, Kernel.singleton_class].each do |owner|
            Sandbox::Patch.replace(owner, :sleep) do |*time|
              Numeric === time.first && time.first.positive? ? time.first.round : real.call(*time)
            end
          end
        end
      end
    end
  end
end
