# frozen_string_literal: true

require_relative "translations"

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
            Translations.share if defined?(::I18n::Backend::Simple)
            ::Rails.cache = ::ActiveSupport::Cache::MemoryStore.new if defined?(::Rails.cache) && ::Rails.cache
          end
        end

        def drop_jobs(base)
          adapter = ::ActiveJob::QueueAdapters::TestAdapter.new
          Sandbox::Patch.add(base.singleton_class, :queue_adapter) { adapter }
        end

        def drop_mail = Sandbox::Patch.replace(::Mail::Message, :do_delivery) { nil }
      end
    end
  end
end
