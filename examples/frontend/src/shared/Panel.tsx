import type { ReactNode } from 'react';

interface Props {
  title: string;
  className?: string;
  /** Shown beside the title. */
  tools?: ReactNode;
  children: ReactNode;
}

export function Panel({ title, className = '', tools, children }: Props) {
  return (
    <section className={`panel ${className}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}
