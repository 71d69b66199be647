# frozen_string_literal: true

module RTR
  class World
    # The time zone of the process.
    module LocalZone
      # From before the first zone moved across the date line, to when the rules only repeat.
      INSTANTS = (Time.utc(1840).to_i..Time.utc(2090).to_i).step(28 * 86_400)
      private_constant :INSTANTS

      @skips = {}

      # The most seconds by which its clocks are ever put forward at once.
      def self.longest_skip
        @skips[ENV.fetch("TZ", nil)] ||=
          INSTANTS.map { |instant| Time.at(instant).utc_offset }.each_cons(2).map { |before, after| after - before }.max
      end
    end
  end
end
