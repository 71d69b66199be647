# needs: action_dispatch
require "rtr"
require "action_dispatch"

# The true claims of action_dispatch.rb, each broken in one place.

# fails: ActionDispatch::Http::URL.extract_domain_from  by: ActionDispatch::Http::URL.extract_domain("a.b", 0)
RTR.type ActionDispatch::Http::URL, 'self.extract_domain_from', '(String host, Integer tld { tld >= 0 }) -> String r { r.size == host.size }'

# fails: ActionDispatch::Http::URL.extract_subdomains_from  by: ActionDispatch::Http::URL.extract_subdomains(".a", 0)
RTR.type ActionDispatch::Http::URL, 'self.extract_subdomains_from', '(String host, Integer tld { tld >= 0 }) -> Array<String label { !label.empty? }>'

# fails: ActionDispatch::Journey::Router::Utils.normalize_path  by: ActionDispatch::Journey::Router::Utils.normalize_path("a")
RTR.type ActionDispatch::Journey::Router::Utils, 'self.normalize_path', '(String or nil path) -> String r { r.end_with?("/") }'
