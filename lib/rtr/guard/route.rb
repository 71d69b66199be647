# frozen_string_literal: true

module RTR
  class Guard
    # How calls are checked under one verdict.
    #
    # Every call is `spared` the checks of some claims. One from proved code is spared all that are `shown`, and if it
    # is `trusted`, the costly checks of its arguments. The method runs under the `ticket`. The verdict lasts as long
    # as its `settings` do.
    Route = Struct.new(:spared, :shown, :trusted, :ticket, :settings) do
      def favours_proved_callers? = trusted || shown != spared
      def spared_for(is_proved) = is_proved ? shown : spared
    end

    Route::FULL = Route.new([], [], false).freeze
    Route::ARGUMENTS_ONLY = Route.new(Check::CLAIMS, Check::CLAIMS, false).freeze
  end
end
