import { render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { context, setup, should, specify } from 'specdox';
import { TodoList } from './todo-list';

context('A list of tasks', () => {
  setup(() => {
    render(<TodoList />);
  });

  specify('takes no empty task', () => {
    should(screen.getByRole<HTMLButtonElement>('button').disabled).be.true();
  });

  context('with two tasks', () => {
    setup(() => userEvent.type(screen.getByLabelText('New task'), 'Milk{Enter}Tea{Enter}'));

    specify('counts them', () => {
      should(screen.getByRole('status').textContent).equal('2 left');
    });

    specify('strikes out one that is done', async () => {
      await userEvent.click(screen.getByLabelText('Milk'));
      should(screen.getByText('Milk').className).include('done');
      should(screen.getByRole('status').textContent).equal('1 left');
    });
  });
});
