# frozen_string_literal: true

module RTR
  class Search
    # Makes the clock and the random numbers inputs. It patches Time, so it is only for a sandbox.
    module Pins
      # The real clock is never read, so that two searches agree.
      INSTANT = Time.utc(2024, 6, 15, 12)
      SEED = 0
      FIRST_NUMBER = Random.new(SEED).rand
      private_constant :FIRST_NUMBER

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

        def dates = @dates ||= {}

        def install
          Sandbox::Patch.replace(Time.singleton_class, :now) { |**| Pins.now }
          { "Date" => %i[today to_date], "DateTime" => %i[now to_datetime] }.each { |path, how| pin_date(path, *how) }
          skip_sleep
        end

        def pin_date(path, name, conversion)
          klass = Replay::Names.resolve(path)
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
