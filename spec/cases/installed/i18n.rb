# needs: i18n
require "rtr"
require "i18n"

# I18n (1.10).

# holds: I18n::Backend::Base#pluralization_key
RTR.type I18n::Backend::Base, :pluralization_key, '(Hash<Symbol, String> entry, Integer count) -> :zero or :one or :other r { (r == :one) == (count == 1) && (r != :zero || entry.key?(:zero)) }'

# holds: I18n::Backend::Flatten.escape_default_separator
RTR.type I18n::Backend::Flatten, 'self.escape_default_separator', '(String or Symbol key) -> String r { !r.include?(".") && r.size == key.size }'

# holds: I18n::Utils.except
RTR.type I18n::Utils, 'self.except', '(Hash<Symbol, String> hash, Symbol key) -> Hash<Symbol, String> r { !r.key?(key) && r.size <= hash.size }'
