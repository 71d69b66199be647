# needs: action_dispatch
require "rtr"
require "action_dispatch"

# Action Pack (6.1): hosts and paths.

# not yet proved: ActionDispatch::Http::URL.extract_domain_from
RTR.type ActionDispatch::Http::URL, 'self.extract_domain_from', '(String host, Integer tld { tld >= 0 }) -> String r { r.size <= host.size }', timeout: 1

# holds: ActionDispatch::Http::URL.extract_subdomains_from
RTR.type ActionDispatch::Http::URL, 'self.extract_subdomains_from', '(String host, Integer tld { tld >= 0 }) -> Array<String label { !label.include?(".") }>'

# not yet proved: ActionDispatch::Journey::Router::Utils.normalize_path
RTR.type ActionDispatch::Journey::Router::Utils, 'self.normalize_path', '(String or nil path) -> String r { r.start_with?("/") }', timeout: 1
