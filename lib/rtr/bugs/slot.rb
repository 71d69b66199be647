# frozen_string_literal: true

module RTR
  module Bugs
    # What callers give for one parameter of the methods of one name, or for one key of the Hashes passed there.
    class Slot
      MOST = 60
      private_constant :MOST

      attr_reader :parts, :pairs

      def initialize
        @parts = []
        @pairs = []
        @known = {}
        @required = nil
      end

      # Takes what a call that worked was given here.
      def note(part)
        parts << part if room?(parts, part)
        return unless Script::Record === part

        @required = part.children.map(&:key).then { |keys| @required ? @required & keys : keys }
        part.children.each { |field| pairs << field if room?(pairs, field) }
      end

      def required?(key) = @required.nil? || @required.include?(key)

      # Whether callers give it values of so many classes that it must be meant for any.
      def open? = parts.map { Script.kind(_1) }.uniq.count { Class === _1 && _1 != Object } >= 3

      private

      def room?(list, part) = list.size < MOST && !@known.key?(part.ruby) && (@known[part.ruby] = true)
    end
  end
end
