# frozen_string_literal: true

module RTR
  module ActiveSupport
    # A large application takes half a second to read its translations, so one sandbox reads them for the later ones.
    module Translations
      class << self
        def share
          owner = ::I18n::Backend::Simple.instance_method(:init_translations).owner
          original = owner.instance_method(:init_translations)
          Sandbox::Patch.replace(owner, :init_translations) { Translations.load(self) { original.bind_call(self) } }
        end

        # The block reads them all.
        def load(backend, &)
          table = backend.__send__(:translations)
          return yield unless backend.equal?(::I18n.backend) && table.empty?

          paths = ::I18n.load_path.flatten.map(&:to_s)
          known = Sandbox.remember([:translations, paths, paths.map { File.mtime(_1).to_f }]) { read(table, &) }
          return unless table.empty?

          known ? restore(backend, known, paths.grep(/\.rb\z/i)) : yield
        end

        private

        def read(table)
          yield
          without_procs(table).tap { |plain| Marshal.dump(plain) }
        rescue TypeError
          nil
        end

        def without_procs(table)
          table.to_h.reject { |_, value| Proc === value }.transform_values { Hash === _1 ? without_procs(_1) : _1 }
        end

        # Only the files of Ruby have procs, as Active Support's own does.
        def restore(backend, known, scripts)
          backend.load_translations(scripts) if scripts.any?
          merge(backend.__send__(:translations), known)
          backend.instance_variable_set(:@initialized, true)
        end

        def merge(table, known)
          table.update(known) { |_, old, new| Hash === old && Hash === new ? merge(old.dup, new) : new }
        end
      end
    end
  end
end
