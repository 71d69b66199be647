# needs: logger
require "rtr"
require "logger"

# The standard library's Logger (1.5).
RTR.var_type Logger, :@level, 'Integer'

# holds: Logger#warn?
RTR.type Logger, :warn?, '() -> %bool r { r if info? }'

# holds: Logger#level=
RTR.type Logger, :level=, '(Integer or Symbol or String severity) -> %any r { severity.is_a?(Integer) ? level == severity : 0 <= level <= 5 }'

# A negative severity indexes the labels from the end.
# fails: Logger#format_severity  by: Logger.new(nil).send(:format_severity, -2)
RTR.type Logger, :format_severity, '(Integer severity) -> String r { r == "ANY" unless 0 <= severity <= 4 }'
