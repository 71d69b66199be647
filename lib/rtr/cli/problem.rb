# frozen_string_literal: true

module RTR
  module CLI
    # Bad usage or bad input. Its message is all that the user sees.
    class Problem < StandardError
      # The user has been told already.
      class Reported < Problem; end
    end
  end
end
