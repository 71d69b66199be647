# frozen_string_literal: true

class OrdersController < ActionController::API
  extend RTR::Annotate

  def index = render(json: Order.limit(per_page).pluck(:id))

  def show
    order = Order.find(params[:id])
    render json: { total: order.total, cancellable: order.cancellable? }
  end

  private

  type '() -> Integer r { 1 <= r <= 100 }'
  def per_page = params.permit(:per_page)[:per_page].to_s.to_i.clamp(1, 100)
end
