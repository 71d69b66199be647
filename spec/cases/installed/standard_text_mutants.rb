# needs: base64
require "rtr"
require "base64"
require "time"
require "uri"

# The true claims of standard_text.rb, each broken in one place.

# fails: Base64.urlsafe_encode64  by: Base64.urlsafe_encode64("a")
RTR.type Base64, 'self.urlsafe_encode64', '(String data) -> String r { !r.include?("=") && !r.include?("/") }'

# fails: Time.zone_offset  by: Time.zone_offset("+00:01", 2000)
RTR.type Time, 'self.zone_offset', '(String zone { zone.match?(/\A[+-]\d\d:\d\d\z/) }, Integer year) -> Integer r { r % 3600 == 0 }', timeout: 30

# fails: URI::Generic#split_path  by: URI("a").send(:split_path, "")
RTR.type URI::Generic, :split_path, '(String path) -> Array<String> r { !r.empty? }'

# not yet refuted: URI::Generic#merge_path  by: URI("a").send(:merge_path, "a/b", "c")
RTR.type URI::Generic, :merge_path, '(String base, String relative) -> String r { r.start_with?("/") }', raises: [], timeout: 1
