# needs: base64
require "rtr"
require "base64"
require "time"
require "uri"

# The standard library's Base64, Time and URI: reading and writing text.

# holds: Base64.urlsafe_encode64
RTR.type Base64, 'self.urlsafe_encode64', '(String data) -> String r { !r.include?("+") && !r.include?("/") }'

# not yet proved: Time.zone_offset
RTR.type Time, 'self.zone_offset', '(String zone { zone.match?(/\A[+-]\d\d:\d\d\z/) }, Integer year) -> Integer r { r % 60 == 0 }', timeout: 1

# holds: URI::Generic#split_path
RTR.type URI::Generic, :split_path, '(String path) -> Array<String> r { r.empty? == path.empty? }'

# not yet proved: URI::Generic#merge_path
RTR.type URI::Generic, :merge_path, '(String base, String relative) -> String', raises: [], timeout: 1
