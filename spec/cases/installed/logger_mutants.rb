# needs: logger
require "rtr"
require "logger"

# The true claims of logger.rb, each broken in one place.
RTR.var_type Logger, :@level, 'Integer'

# fails: Logger#warn?  by: Logger.new(nil, level: 3).warn?
RTR.type Logger, :warn?, '() -> %bool r { r if error? }'

# fails: Logger#level=  by: Logger.allocate.level = :unknown
RTR.type Logger, :level=, '(Integer or Symbol or String severity) -> %any r { severity.is_a?(Integer) ? level == severity : 0 <= level <= 4 }'
