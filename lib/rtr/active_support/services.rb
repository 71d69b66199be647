# frozen_string_literal: true

module RTR
  module ActiveSupport
    # In a sandbox, mail and jobs go nowhere and the cache is in memory, so that a run can go on past them.
    #
    # The sandbox would stop them in any case.
    module Services
      class << self
        def install
          Sandbox.prepare do
            ::ActiveSupport.on_load(:active_job, run_once: true, yield: true) { |base| drop_jobs(base) }
            ::ActiveSupport.on_load(:action_mailer, run_once: true) { Services.drop_mail }
            share_translations if defined?(::I18n::Backend::Simple)
            ::Rails.cache = ::ActiveSupport::Cache::MemoryStore.new if defined?(::Rails.cache) && ::Rails.cache
          end
        end

        def drop_jobs(base)
          adapter = ::ActiveJob::QueueAdapters::TestAdapter.new
          Sandbox::Patch.add(base.singleton_class, :queue_adapter) { adapter }
        end

        def drop_mail = Sandbox::Patch.replace(::Mail::Message, :do_delivery) { nil }

        def load_translations(backend, original)
          table = backend.__send__(:translations)
          return original.bind_call(backend) unless backend.equal?(::I18n.backend) && table.empty?

          translations(table) { original.bind_call(backend) }
          backend.instance_variable_set(:@initialized, true)
        end

        private

        # What the block has loaded into the table, in this sandbox or an earlier one.
        def translations(table)
          paths = ::I18n.load_path.flatten.map(&:to_s)
          known = Sandbox.remember([:translations, paths, paths.map { File.mtime(_1).to_f }]) do
            yield
            loaded = table.to_h.transform_values(&:to_h)
            loaded if plain?(loaded)
          end
          known ? table.update(known) : (yield if table.empty?)
        end

        # A large application takes half a second to read its translations.
        def share_translations
          owner = ::I18n::Backend::Simple.instance_method(:init_translations).owner
          original = owner.instance_method(:init_translations)
          Sandbox::Patch.replace(owner, :init_translations) { Services.load_translations(self, original) }
        end

        def plain?(data)
          Marshal.dump(data)
        rescue TypeError
          false
        end
      end
    end
  end
end
