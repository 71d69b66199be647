# needs: i18n
require "rtr"
require "i18n"

# The true claims of i18n.rb, each broken in one place.

# fails: I18n::Backend::Base#pluralization_key  by: I18n::Backend::Simple.new.send(:pluralization_key, {}, 0)
RTR.type I18n::Backend::Base, :pluralization_key, '(Hash<Symbol, String> entry, Integer count) -> :zero or :one or :other r { (r == :one) == (count <= 1) && (r != :zero || entry.key?(:zero)) }'

# fails: I18n::Backend::Flatten.escape_default_separator  by: I18n::Backend::Flatten.escape_default_separator("a")
RTR.type I18n::Backend::Flatten, 'self.escape_default_separator', '(String or Symbol key) -> String r { !r.include?("a") && r.size == key.size }'

# fails: I18n::Utils.except  by: I18n::Utils.except({ a: "" }, :a)
RTR.type I18n::Utils, 'self.except', '(Hash<Symbol, String> hash, Symbol key) -> Hash<Symbol, String> r { !r.key?(key) && r.size == hash.size }'
