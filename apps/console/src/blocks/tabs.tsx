import { NavLink } from 'react-router';

interface Props {
  label: string;
  under: string;
  /** Each tab's name, and the rest of its path. */
  views: Record<string, string>;
}

export const Tabs = ({ label, under, views }: Props) => (
  <nav className="tabs" aria-label={label}>
    {Object.entries(views).map(([name, view]) => (
      <NavLink key={view} to={under + view} end>
        {name}
      </NavLink>
    ))}
  </nav>
);
